"""The arithmetic of Perkins and Cromack's 1978 programs, with its defects, for `--original`.

Nothing here is fit for sizing a blade. docs/differences.md numbers the defects D1 to D6.
"""
