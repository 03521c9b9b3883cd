(** * Certificates, and what their formulas mean *)

Require Import Reals QArith Qreals List FMapPositive.
Require BinList EnvRing RMicromega.
Import ListNotations.
Local Open Scope R_scope.

(* [tauto] would fall back on the excluded middle. *)
Ltac logic := solve [intuition fail].

(* [X k] is the k-th real term of a theorem, counted from 1. *)
Inductive expr :=
| X (k : positive) | Num (top : Z) (bottom : positive)
| Plus (a b : expr) | Minus (a b : expr) | Mult (a b : expr) | Power (a : expr) (n : nat).

Declare Scope expr_scope.
Delimit Scope expr_scope with expr.
Bind Scope expr_scope with expr.
Arguments Plus (a b)%expr.
Arguments Minus (a b)%expr.
Arguments Mult (a b)%expr.
Arguments Power a%expr n%nat.
Infix "+" := Plus : expr_scope.
Infix "-" := Minus : expr_scope.
Infix "*" := Mult : expr_scope.
Infix "^" := Power : expr_scope.

(* The last three are [a = b], [b = a] and [a = a], for the k-th pair of index terms. *)
Inductive formula :=
| AtMost (a b : expr) | Below (a b : expr) | Equal (a b : expr)
| Top | Bottom | Not (f : formula) | And (f g : formula) | Or (f g : formula) | Implies (f g : formula)
| Same (k : positive) | Mirrored (k : positive) | Itself (k : positive).

(* A multiplier, times the facts with these numbers, counted from 0, and perhaps times a square. *)
Inductive product := Times (multiplier : Q) (facts : list nat) | Squared (root : expr) (rest : product).
Inductive steps := Sum (products : list product) | Split (e : expr) (at_least_0 below_0 : steps) | ByEquality.

(* The k-th sign says that the k-th distinct polynomial of the formulas is at least 0. *)
Inductive literal := Yes (k : positive) | No (k : positive).
Inductive merger := Merge (from into : positive).

(* These literals about pairs and signs cannot all hold. The first make the merged terms equal. *)
Record lemma := Clash { equations : list literal; merged : list merger; signs : list literal; why : steps }.
Inductive cases := Closed | OnSign (k : positive) (yes no : cases) | OnPair (k : positive) (yes no : cases).
Record certificate := Certificate { goal : formula; instances : list formula; lemmas : list lemma; tree : cases }.

Definition decidable_equality (sort : Set) := forall a b : sort, a = b \/ a <> b.
Record pair := Pair { sort : Set; decide : decidable_equality sort; one : sort; other : sort }.
Arguments Pair {sort}.

Lemma unit_decidable : decidable_equality unit.
Proof. intros [] []; auto. Qed.

Definition number (q : Q) : R :=
  match q with Qmake top 1 => IZR top | Qmake top bottom => IZR top / IZR (Zpos bottom) end.

Fixpoint chain (premises : list Prop) (conclusion : Prop) : Prop :=
  match premises with [] => conclusion | first :: rest => first -> chain rest conclusion end.

Definition literal_holds (atom : positive -> Prop) (l : literal) : Prop :=
  match l with Yes k => atom k | No k => ~ atom k end.

Definition uses_equality (l : lemma) : bool :=
  match why l, merged l with ByEquality, _ | _, _ :: _ => true | _, [] => false end.

Section Meaning.
  Variables (reals : list R) (pairs : list pair).
  Definition real_at k := BinList.nth 0 k reals.
  Definition pair_at k := BinList.nth (Pair unit_decidable tt tt) k pairs.
  Definition same k := one (pair_at k) = other (pair_at k).

  Fixpoint value (e : expr) : R :=
    match e with
    | X k => real_at k | Num top bottom => number (top # bottom)
    | Plus a b => value a + value b | Minus a b => value a - value b
    | Mult a b => value a * value b | Power a n => value a ^ n
    end.

  Fixpoint holds (f : formula) : Prop :=
    match f with
    | AtMost a b => value a <= value b | Below a b => value a < value b | Equal a b => value a = value b
    | Top => True | Bottom => False | Not f => ~ holds f
    | And f g => holds f /\ holds g | Or f g => holds f \/ holds g | Implies f g => holds f -> holds g
    | Same k => same k
    | Mirrored k => other (pair_at k) = one (pair_at k)
    | Itself k => one (pair_at k) = one (pair_at k)
    end.

  Fixpoint all_equal (mergers : list merger) : Prop :=
    match mergers with [] => True | Merge a b :: rest => real_at a = real_at b /\ all_equal rest end.

  (* What a lemma needs of equality. Each theorem shows it with the tactic [congruence]. *)
  Definition equality_step (l : lemma) : Prop :=
    chain (map (literal_holds same) (equations l)) (match why l with ByEquality => False | _ => all_equal (merged l) end).

  Definition claim (c : certificate) : Prop :=
    chain (map equality_step (filter uses_equality (lemmas c))) (chain (map holds (instances c)) (holds (goal c))).
End Meaning.

(* Comparing a claim with a statement must not unfold the reals. *)
Strategy expand [claim equality_step all_equal holds value same pair_at real_at literal_holds chain number].
Strategy expand [BinList.nth hd tl one other sort goal].

Lemma chain_intro (premises : list Prop) (conclusion : Prop) :
  (Forall (fun p => p) premises -> conclusion) -> chain premises conclusion.
Proof. induction premises; simpl; auto. Qed.

Lemma chain_elim premises conclusion : chain premises conclusion -> Forall (fun p => p) premises -> conclusion.
Proof. intros H all; induction all; simpl in H; auto. Qed.

Lemma same_decidable pairs k : same pairs k \/ ~ same pairs k.
Proof. apply decide. Qed.

Lemma at_most_decidable a b : a <= b \/ ~ a <= b.
Proof. destruct (Rle_dec a b); auto. Qed.

Lemma holds_decidable reals pairs f : holds reals pairs f \/ ~ holds reals pairs f.
Proof.
  induction f; simpl; try logic; try apply decide; auto using at_most_decidable, Req_dec.
  destruct (Rlt_dec (value reals a) (value reals b)); auto.
Qed.
