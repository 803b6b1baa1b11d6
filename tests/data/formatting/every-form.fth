type A
type B : {a : ⋆ × (⋆ × 1) | π₁ a ▷ Int ∧ True} with (Int, (Bool, ())) by (refl, true)
type Wide a (b : ⋆ | b ≡ a) = ∀(c ▷ a) (d ◁ b) (u : ⟨⊤ ∧ (a ◁ b)⟩). μl. (c → ⊥) + Wide d (l × Unit) × [∃⋆]
assume f : ∀(a : ⋆) ((a → a)) → ⊤ → Void
assume g
lemma l : ∀a. (b, c : 1 ⊢ b → a) ▷ ∀d. d ∧ ∃(e : ⋆). (⊢ e) ▷ e by ∀a. (use top, ∃[Int by auto])
lemma m : ⊤ by str a. fix c. prop a. wit p. pi a b. [a] (weak(drop a; gen b c); (use k) [A] [B])
lemma n : True by arrow[Int](prod(unfold, fold[A]), sum(top, bot[A])); inst[A][B by π₂ (facts a)]; (k : ⊤)
def sugar = λ(x) λ(y : Int) (((x y) (π1 (x, y)) (π₂) absurd (inl ()) λz. z))
def numbers : Int = (1 + 002) * (-3) - 4 - (5 - 6) < 7 == true
def control = let x : Int = 1 in let y = x in if x < y then x else if false then y else
  case inr x of { | inr b -> b | inl a -> (a : Int by refl) }
def witnesses = Λa (b : ⋆ with Int). δ((⋄ by true), φ. δ(◇, ψ. hide ψ, φ in f [a] [b by l]))
