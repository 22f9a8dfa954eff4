from dor_ui import layout
from dor_ui.audit import formula

layout.header("How does the official index compare?")
formula.show()
