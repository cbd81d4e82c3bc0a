"""Local buckling of a thin-walled section, by the semi-analytical finite strip method.

walls    a stack of plies to its A, B and D matrices
panels   a layup's section to flat strips
strips   the strips' matrices, and the least load factor over all half-waves
"""
