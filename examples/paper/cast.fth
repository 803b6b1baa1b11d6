-- The running example of the paper and the slides.
def cast : ∀a b. [a ▷ b] → a → b = λw x. δ(w, φ. x)
