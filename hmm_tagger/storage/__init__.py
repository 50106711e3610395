"""The reading and writing of the model file.

Start with `model_file.py`. `validation.py` checks everything that is read, and `format1.py`
converts the files of the first release.
"""
