-- accept
-- main: (true, (false, (6, (0, false))))
type List a = | Nil : List a | Cons : a → List a → List a
type Rep a =
  | RUnit : Rep Unit
  | RInt : Rep Int
  | RBool : Rep Bool
  | RPair : ∀b c. Rep b → Rep c → Rep (b × c)
  | RSum : ∀b c. Rep b → Rep c → Rep (b + c)
  | RList : ∀b. Rep b → Rep (List b)
def and x y = if x then y else false
def rec equal : ∀a. Rep a → a → a → Bool =
  λr x y. case (r, x, y) of
    { (RUnit, (), ()) → true
    | (RInt, _, _) → x == y
    | (RBool, true, true) → true
    | (RBool, false, false) → true
    | (RPair s t, (x1, x2), (y1, y2)) → and (equal s x1 y1) (equal t x2 y2)
    | (RSum s _, inl u, inl v) → equal s u v
    | (RSum _ t, inr u, inr v) → equal t u v
    | (RList _, Nil, Nil) → true
    | (RList s, Cons u us, Cons v vs) → and (equal s u v) (equal r us vs)
    | _ → false }
def rec total : ∀a. Rep a → a → Int =
  λr x. case r of
    { RInt → x
    | RPair s t → total s (fst x) + total t (snd x)
    | RList s → case x of { Nil → 0 | Cons y ys → total s y + total (RList s) ys }
    | _ → 0 }
def rec default : ∀a. Rep a → a =
  λr. case r of
    { RUnit → () | RInt → 0 | RBool → false | RList _ → Nil
    | RPair s t → (default s, default t)
    | RSum s _ → inl (default s) }
def pairs = RList (RPair RInt (RSum RBool RUnit))
def sample = Cons (1, inl true) (Cons (5, inr ()) Nil)
def main = (equal pairs sample sample, equal pairs sample Nil, total pairs sample, default (RPair RInt RBool))
