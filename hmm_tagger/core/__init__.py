"""The whole idea: counts, Kneser-Ney, the HMM and Viterbi. It imports nothing else of ours."""
