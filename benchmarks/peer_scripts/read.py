"""Print the least processor time of three readings of each file, with whichever release is on the path."""

import sys
import time
import timeit
from functools import partial

from dor_core.reading import read_table

for path in sys.argv[1:]:
    print(min(timeit.repeat(partial(read_table, path), timer=time.process_time, number=1, repeat=3)))
