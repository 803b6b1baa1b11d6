-- A coherent constraint has a solution, so it needs no witness and blocks nothing.
-- Bounded quantification is one: ⊥ satisfies `a ▷ Int`.
def keep : ∀(a ▷ Int). a → Int × a = λx. (x + 1, x)

def main : Int × Int = keep 1
