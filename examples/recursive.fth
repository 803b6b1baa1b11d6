-- Recursive types are related by coinduction. `--types=full` shows the proofs that were found.
type List a = μl. Unit + a × l
lemma covariant : List Int ▷ List ⊤
lemma period : (μa. Int → a) ≡ μa. Int → Int → a

def head : List Int → Int = λl. case l of { inl u → 0 | inr p → π₁ p }
def main : Int = head (inr (7, inl ()))
