"""The command line. Nothing outside this package prints.

Start with `cli.py`, which finds the module of each command. That module has `USAGE`, `EXAMPLE`,
`add_arguments` and `main`. `run.py` hands its work to `tagging.py`, `folders.py` and
`prose.py`, and `build.py` ends with `summary.py`.
"""
