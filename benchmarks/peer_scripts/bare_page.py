"""The least that a Streamlit page with a chart can be. Its button moves the bars."""

import plotly.graph_objects as go
import streamlit as st

st.session_state["clicks"] = clicks = st.session_state.get("clicks", 0) + st.button("Again")
st.plotly_chart(go.Figure(go.Bar(y=[place + clicks for place in range(20)])), key="bars")
