(** * Cases: splits on atoms, each closed by unit propagation *)

(* Atom [k~0] is the k-th sign, and atom [k~1] says that the k-th pair is equal. *)
Inductive prop := Is (atom : positive) (sign : bool) | Known (b : bool) | Both (p q : prop) | Either (p q : prop).
Definition assignment := PositiveMap.t bool.

Fixpoint refuted (known : assignment) (p : prop) : bool :=
  match p with
  | Is atom sign => match PositiveMap.find atom known with Some b => xorb b sign | None => false end
  | Known b => negb b
  | Both p q => if refuted known p then true else refuted known q
  | Either p q => if refuted known p then refuted known q else false
  end.

Fixpoint force (known : assignment) (p : prop) : assignment :=
  match p with
  | Is atom sign => if PositiveMap.mem atom known then known else PositiveMap.add atom sign known
  | Known _ => known
  | Both p q => force (force known p) q
  | Either p q => if refuted known p then force known q else if refuted known q then force known p else known
  end.

Fixpoint propagate (rounds : nat) (known : assignment) (p : prop) : assignment :=
  match rounds with
  | O => known
  | S rounds =>
      let more := force known p in
      if Nat.eqb (PositiveMap.cardinal more) (PositiveMap.cardinal known) then known else propagate rounds more p
  end.

Fixpoint size (p : prop) : nat := match p with Both p q | Either p q => size p + size q | _ => 1 end.

Fixpoint closes (rounds : nat) (p : prop) (c : cases) (before : assignment) : bool :=
  let known := propagate rounds before p in
  let split atom yes no := (yes (PositiveMap.add atom true known) && no (PositiveMap.add atom false known))%bool in
  match c with
  | Closed => refuted known p
  | OnSign k yes no => split (xO k) (closes rounds p yes) (closes rounds p no)
  | OnPair k yes no => split (xI k) (closes rounds p yes) (closes rounds p no)
  end.

Definition signed (sign : bool) (p : Prop) := if sign then p else ~ p.

Section Cases.
  Variable truth : positive -> Prop.

  Fixpoint satisfied (p : prop) : Prop :=
    match p with
    | Is atom sign => signed sign (truth atom)
    | Known b => b = true
    | Both p q => satisfied p /\ satisfied q
    | Either p q => satisfied p \/ satisfied q
    end.

  Definition agrees (known : assignment) := forall atom b, PositiveMap.find atom known = Some b -> signed b (truth atom).

  Lemma add_sound known atom b : agrees known -> signed b (truth atom) -> agrees (PositiveMap.add atom b known).
  Proof.
    intros old new k c. rewrite PositiveMapAdditionalFacts.gsspec. destruct (PositiveMap.E.eq_dec k atom); auto.
    congruence.
  Qed.

  Lemma refuted_sound known p : agrees known -> satisfied p -> refuted known p = false.
  Proof.
    intros H. induction p as [atom sign | b | p IHp q IHq | p IHp q IHq]; simpl.
    - specialize (H atom). destruct (PositiveMap.find atom known) as [b|]; auto.
      specialize (H b eq_refl). destruct b, sign; simpl in *; logic.
    - now intros ->.
    - destruct (refuted known p); logic.
    - destruct (refuted known p); intuition discriminate.
  Qed.

  Lemma force_sound p : forall known, agrees known -> satisfied p -> agrees (force known p).
  Proof.
    induction p as [atom sign | b | p IHp q IHq | p IHp q IHq]; simpl; intros known H; auto.
    - destruct (PositiveMap.mem atom known); auto using add_sound.
    - intros []; auto.
    - intros [S | S]; rewrite (refuted_sound _ _ H S); [destruct (refuted known q) | destruct (refuted known p)]; auto.
  Qed.

  Lemma propagate_sound p rounds : satisfied p -> forall known, agrees known -> agrees (propagate rounds known p).
  Proof. intros S. induction rounds; simpl; intros; auto. destruct (Nat.eqb _ _); auto using force_sound. Qed.

  Lemma closes_sound rounds p c : (forall atom, truth atom \/ ~ truth atom) -> satisfied p ->
    forall known, agrees known -> closes rounds p c known <> true.
  Proof.
    intros decidable S. induction c as [| k yes IHyes no IHno | k yes IHyes no IHno]; cbn [closes]; intros known H;
      apply (propagate_sound p rounds S) in H.
    - now rewrite refuted_sound.
    - intros [Y N]%andb_prop. destruct (decidable (xO k)); [revert Y; apply IHyes | revert N; apply IHno];
        now apply add_sound.
    - intros [Y N]%andb_prop. destruct (decidable (xI k)); [revert Y; apply IHyes | revert N; apply IHno];
        now apply add_sound.
  Qed.
End Cases.
