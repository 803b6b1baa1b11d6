-- A GADT is a sum of witnesses, and matching on it is a case and then a δ.
type Rep a = [a ≡ Int] + [a ≡ Bool]

def zero : ∀a. Rep a → a =
  λr. case r of { inl w → δ(w, φ. 0) | inr w → δ(w, φ. false) }

def toInt : ∀a. Rep a → a → Int =
  λr x. case r of { inl w → δ(w, φ. x) | inr w → δ(w, φ. if x then 1 else 0) }

def main : Int × Int = (zero (inl ⋄), toInt (inr ⋄) true)
