"""The hot ball of Brionizio, Orlando and Bonnier, Int. J. Metrol. Qual. Eng. 2017."""
