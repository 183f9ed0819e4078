theory Several imports OGCert begin

record tally =
  total :: nat
  share :: "nat ⇒ nat"

lemma counts: "0 < n ⟹ ∥- ⦃(∑k = 0..<n. ´share k) = 0⦄
  ´total := 0,,
  COBEGIN SCHEME [0 ≤ i < n]
    ⦃´total = (∑k = 0..<n. ´share k) ∧ ´share i = 0⦄
    ⟨´total := ´total + 2,, ´share := ´share(i := 2)⟩
    ⦃´total = (∑k = 0..<n. ´share k) ∧ ´share i = 2⦄
  COEND
  ⦃´total = 2 * n⦄"
  oops

lemma unreadable: "∥- ⦃max ´total 1 = 1⦄ COBEGIN ⦃card ´total = 0⦄ SKIP ⦃True⦄ COEND ⦃True⦄"
  oops

lemma stops_at_zero: "∥- ⦃True⦄ COBEGIN ⦃True⦄ SKIP ⦃´total - 1 + 1 = ´total⦄ COEND ⦃True⦄"
  oops

record table =
  row :: "nat list"
  total :: nat

lemma fills: "∥- ⦃n ≤ length ´row⦄
  COBEGIN SCHEME [0 ≤ i < n] ⦃n ≤ length ´row⦄ ´row := ´row[i := i mod 2] ⦃´row ! i < 2⦄ COEND
  ⦃∀k < n. ´row ! k ≤ 1⦄"
  oops

lemma searches: "Goal = «f ´total = 0» ⟹ ∥- ⦃True⦄
  COBEGIN ⦃True⦄ WHILE f ´total ≠ 0 INV ⦃True⦄ DO ⦃True⦄ ´total := ´total + 1 OD ⦃´Goal⦄ COEND
  ⦃∃k. f k = 0⦄"
  oops

lemma earlier_record: "∥- ⦃True⦄ COBEGIN ⦃True⦄ ´share := ´share(0 := 1) ⦃´share 0 = 1⦄ COEND ⦃True⦄"
  oops

consts x :: L  y :: L

record weak =
  r :: V
  σ :: surrey_state

lemma weak: "∥- ⦃x ≠ y ∧ [x =⇩1 0] ´σ⦄
  COBEGIN
    ⦃[x =⇩1 0] ´σ⦄ <x :=⇩1 (´r mod 2) + 1 ´σ> ⦃∀v. v ≠ 1 ∧ v ≠ 2 ⟶ ¬ [x ≈⇩1 v] ´σ⦄
  COEND
  ⦃True⦄"
  oops

end
