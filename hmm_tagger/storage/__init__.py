"""Read and write the model file.

Start with `model_file.py`. `keys.py` names the keys of its JSON, `versions.py` chooses its format
number, `validation.py` checks everything that is read, and `format1.py` converts the files of the
first release.
"""
