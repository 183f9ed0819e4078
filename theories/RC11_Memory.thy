section \<open>All of RC11\<close>

theory RC11_Memory
  imports C11_Memory
begin

text \<open>This model adds fences, every memory order and plain locations to RC11-RAR. It is meant for
  RC11 (Lahav, Vafeiadis, Kang, Hur and Dreyer, PLDI 2017), with release sequences that continue
  through updates only, as in C++20. That it has every execution of that model is tested, not proved.

  \<open>Seq_Cst\<close> and \<open>Ordered_Fence\<close> are stronger here than \<open>seq_cst\<close> is in RC11. A certificate has them
  only in programs where that makes no difference, and has release and acquire in all others.\<close>

subsection \<open>Orders\<close>

datatype memory_order = Relaxed | Acquire | Release | Acq_Rel | Seq_Cst

fun acquires :: "memory_order \<Rightarrow> bool" where
  "acquires Relaxed = False" | "acquires Release = False" | "acquires _ = True"

fun releases :: "memory_order \<Rightarrow> bool" where
  "releases Relaxed = False" | "releases Acquire = False" | "releases _ = True"

fun picks_last :: "memory_order \<Rightarrow> bool" where
  "picks_last Seq_Cst = True" | "picks_last _ = False"

subsection \<open>Views\<close>

text \<open>A view points at one write of each location. For each plain location and each thread, it also
  says whether it has seen all of that thread's reads of the location so far.\<close>

datatype view = View (at: "L \<Rightarrow> W") (has_seen: "L \<Rightarrow> T \<Rightarrow> bool")

definition join :: "view \<Rightarrow> view \<Rightarrow> view" where
  "join f g = View (join_views (at f) (at g)) (\<lambda>d u. has_seen f d u \<or> has_seen g d u)"

text \<open>An ordered fence gives no happens-before, so it joins at the atomic locations \<open>A\<close> alone.\<close>

definition join_on :: "L set \<Rightarrow> view \<Rightarrow> view \<Rightarrow> view" where
  "join_on A f g = View (\<lambda>x. if x \<in> A then join_views (at f) (at g) x else at f x) (has_seen f)"

definition move :: "view \<Rightarrow> L \<Rightarrow> W \<Rightarrow> view" where
  "move f x w = View ((at f)(x := w)) (has_seen f)"

definition miss_read :: "L \<Rightarrow> T \<Rightarrow> view \<Rightarrow> view" where
  "miss_read d t f = View (at f) (\<lambda>x u. \<not> (x = d \<and> u = t) \<and> has_seen f x u)"

definition see_reads :: "L \<Rightarrow> view \<Rightarrow> view" where
  "see_reads d f = View (at f) (\<lambda>x u. x = d \<or> has_seen f x u)"

definition behind :: "view \<Rightarrow> view \<Rightarrow> bool" where
  "behind f g \<longleftrightarrow> (\<forall>x. tst (at f x) \<le> tst (at g x)) \<and> (\<forall>d u. has_seen f d u \<longrightarrow> has_seen g d u)"

subsection \<open>States\<close>

datatype viewer =
    Own T  \<comment> \<open>what the thread may no longer read past\<close>
  | Acq T  \<comment> \<open>what an acquiring fence would give it\<close>
  | Rel T  \<comment> \<open>its own view at its last releasing fence\<close>
  | Global  \<comment> \<open>what ordered fences have passed on\<close>
  | Carried W  \<comment> \<open>what acquiring the write gives\<close>

text \<open>The paper's state holds the writes and the choices; nothing looks at its views. \<open>readers\<close> has
  each plain location with each thread that has read it, and \<open>raced\<close> says whether a race has occurred.\<close>

record Rstate =
  mem :: Cstate
  views :: "viewer \<Rightarrow> view"
  readers :: "(L \<times> T) set"
  raced :: bool

definition wellformed :: "Rstate \<Rightarrow> bool" where
  "wellformed \<sigma> \<longleftrightarrow> wfs (mem \<sigma>) \<and>
    (\<forall>V x. at (views \<sigma> V) x \<in> writes_on (mem \<sigma>) x) \<and>
    (\<forall>x. \<forall>w \<in> writes_on (mem \<sigma>) x. at (views \<sigma> (Carried w)) x = w) \<and>
    (\<forall>t. behind (views \<sigma> (Rel t)) (views \<sigma> (Own t)) \<and> behind (views \<sigma> (Own t)) (views \<sigma> (Acq t))) \<and>
    (\<forall>t d. has_seen (views \<sigma> (Own t)) d t)"

subsection \<open>Events\<close>

text \<open>An update has the value read, and then the value written.\<close>

datatype event =
    Reads memory_order L V
  | Writes memory_order L V
  | Updates memory_order L V V
  | Reads_Plain L V
  | Writes_Plain L V
  | Fences memory_order
  | Orders "L set"

text \<open>Thread \<open>t\<close> makes an event at a write \<open>p\<close>, which it reads or puts a new write \<open>n\<close> after. A fence
  ignores both.\<close>

definition may_pick :: "Rstate \<Rightarrow> T \<Rightarrow> L \<Rightarrow> bool \<Rightarrow> W \<Rightarrow> bool" where
  "may_pick \<sigma> t x only_last p \<longleftrightarrow> p \<in> writes_on (mem \<sigma>) x \<and>
    tst (at (views \<sigma> (Own t)) x) \<le> tst p \<and> (only_last \<longrightarrow> p = lastWr (mem \<sigma>) x)"

primrec enabled :: "Rstate \<Rightarrow> T \<Rightarrow> event \<Rightarrow> W \<Rightarrow> bool" where
  "enabled \<sigma> t (Reads m x v) p \<longleftrightarrow> may_pick \<sigma> t x (picks_last m) p \<and> value (mem \<sigma>) p = v"
| "enabled \<sigma> t (Writes m x v) p \<longleftrightarrow> may_pick \<sigma> t x (picks_last m) p \<and> p \<notin> covered (mem \<sigma>)"
| "enabled \<sigma> t (Updates m x u v) p \<longleftrightarrow>
    may_pick \<sigma> t x (picks_last m) p \<and> p \<notin> covered (mem \<sigma>) \<and> value (mem \<sigma>) p = u"
| "enabled \<sigma> t (Reads_Plain x v) p \<longleftrightarrow> may_pick \<sigma> t x True p \<and> value (mem \<sigma>) p = v"
| "enabled \<sigma> t (Writes_Plain x v) p \<longleftrightarrow> may_pick \<sigma> t x True p \<and> p \<notin> covered (mem \<sigma>)"
| "enabled \<sigma> t (Fences m) p \<longleftrightarrow> True"
| "enabled \<sigma> t (Orders A) p \<longleftrightarrow> True"

fun adds_write :: "event \<Rightarrow> bool" where
  "adds_write (Writes _ _ _) = True"
| "adds_write (Updates _ _ _ _) = True"
| "adds_write (Writes_Plain _ _) = True"
| "adds_write _ = False"

fun mem_after :: "event \<Rightarrow> W \<Rightarrow> TS \<Rightarrow> Cstate \<Rightarrow> Cstate" where
  "mem_after (Writes m _ v) p ts s = write_trans 0 (releases m) p v s ts"
| "mem_after (Updates m _ _ v) p ts s =
    (write_trans 0 (releases m) p v s ts)\<lparr>covered := insert p (covered s)\<rparr>"
| "mem_after (Writes_Plain _ v) p ts s = write_trans 0 False p v s ts"
| "mem_after _ _ _ s = s"

text \<open>What becomes of each view. The first function is for those that the others do not speak of.\<close>

fun other_after :: "T \<Rightarrow> event \<Rightarrow> view \<Rightarrow> view" where
  "other_after t (Reads_Plain d _) f = miss_read d t f"
| "other_after t (Writes_Plain d _) f = see_reads d f"
| "other_after t _ f = f"

definition after_reading :: "(viewer \<Rightarrow> view) \<Rightarrow> T \<Rightarrow> memory_order \<Rightarrow> L \<Rightarrow> W \<Rightarrow> view" where
  "after_reading vs t m x p =
    (if acquires m then join (move (vs (Own t)) x p) (vs (Carried p)) else move (vs (Own t)) x p)"

primrec own_after :: "(viewer \<Rightarrow> view) \<Rightarrow> T \<Rightarrow> event \<Rightarrow> W \<Rightarrow> W \<Rightarrow> view" where
  "own_after vs t (Reads m x v) p n = after_reading vs t m x p"
| "own_after vs t (Writes m x v) p n = move (vs (Own t)) x n"
| "own_after vs t (Updates m x u v) p n = move (after_reading vs t m x p) x n"
| "own_after vs t (Reads_Plain d v) p n = move (vs (Own t)) d p"
| "own_after vs t (Writes_Plain d v) p n = see_reads d (move (vs (Own t)) d n)"
| "own_after vs t (Fences m) p n = (if acquires m then vs (Acq t) else vs (Own t))"
| "own_after vs t (Orders A) p n = join_on A (vs (Acq t)) (vs Global)"

fun acq_after :: "(viewer \<Rightarrow> view) \<Rightarrow> T \<Rightarrow> event \<Rightarrow> W \<Rightarrow> view \<Rightarrow> view" where
  "acq_after vs t (Reads _ _ _) p own = join (join (vs (Acq t)) (vs (Carried p))) own"
| "acq_after vs t (Updates _ _ _ _) p own = join (join (vs (Acq t)) (vs (Carried p))) own"
| "acq_after vs t _ p own = join (vs (Acq t)) own"

fun rel_after :: "(viewer \<Rightarrow> view) \<Rightarrow> T \<Rightarrow> event \<Rightarrow> view \<Rightarrow> view" where
  "rel_after vs t (Fences m) own = (if releases m then own else vs (Rel t))"
| "rel_after vs t (Orders _) own = own"
| "rel_after vs t e own = other_after t e (vs (Rel t))"

fun global_after :: "(viewer \<Rightarrow> view) \<Rightarrow> T \<Rightarrow> event \<Rightarrow> view" where
  "global_after vs t (Orders A) = join_on A (vs Global) (vs (Acq t))"
| "global_after vs t e = other_after t e (vs Global)"

text \<open>An update also passes on what the write that it read carries: the release sequence.\<close>

fun new_view :: "(viewer \<Rightarrow> view) \<Rightarrow> T \<Rightarrow> event \<Rightarrow> W \<Rightarrow> W \<Rightarrow> view" where
  "new_view vs t (Writes m x _) p n = move (if releases m then vs (Own t) else vs (Rel t)) x n"
| "new_view vs t (Updates m x _ _) p n =
    move (join (if releases m then after_reading vs t m x p else vs (Rel t)) (vs (Carried p))) x n"
| "new_view vs t (Writes_Plain d _) p n = see_reads d (move (vs (Rel t)) d n)"
| "new_view vs t _ p n = undefined"

definition views_after :: "(viewer \<Rightarrow> view) \<Rightarrow> T \<Rightarrow> event \<Rightarrow> W \<Rightarrow> W \<Rightarrow> viewer \<Rightarrow> view" where
  "views_after vs t e p n V =
    (if V = Own t then own_after vs t e p n
     else if V = Acq t then acq_after vs t e p (own_after vs t e p n)
     else if V = Rel t then rel_after vs t e (own_after vs t e p n)
     else if V = Global then global_after vs t e
     else if V = Carried n \<and> adds_write e then new_view vs t e p n
     else other_after t e (vs V))"

subsection \<open>Races\<close>

text \<open>A plain access must happen after the last write. A plain write must happen after all reads too.\<close>

fun races :: "Rstate \<Rightarrow> T \<Rightarrow> event \<Rightarrow> bool" where
  "races \<sigma> t (Reads_Plain d _) \<longleftrightarrow> tst (at (views \<sigma> (Own t)) d) < tst (lastWr (mem \<sigma>) d)"
| "races \<sigma> t (Writes_Plain d _) \<longleftrightarrow> tst (at (views \<sigma> (Own t)) d) < tst (lastWr (mem \<sigma>) d) \<or>
    (\<exists>u. (d, u) \<in> readers \<sigma> \<and> \<not> has_seen (views \<sigma> (Own t)) d u)"
| "races \<sigma> t _ \<longleftrightarrow> False"

fun readers_after :: "T \<Rightarrow> event \<Rightarrow> (L \<times> T) set \<Rightarrow> (L \<times> T) set" where
  "readers_after t (Reads_Plain d _) R = insert (d, t) R"
| "readers_after t _ R = R"

definition make_event :: "T \<Rightarrow> event \<Rightarrow> W \<Rightarrow> TS \<Rightarrow> Rstate \<Rightarrow> Rstate" where
  "make_event t e p ts \<sigma> =
    \<lparr>mem = mem_after e p ts (mem \<sigma>),
     views = views_after (views \<sigma>) t e p (var p, ts),
     readers = readers_after t e (readers \<sigma>),
     raced = (raced \<sigma> \<or> races \<sigma> t e)\<rparr>"

subsection \<open>Commands\<close>

datatype command =
    Load memory_order L
  | Store memory_order L V
  | Exchange memory_order L V
  | Add memory_order L V
  | Cas_Strong memory_order memory_order L V V  \<comment> \<open>the orders of success and of failure\<close>
  | Cas_Weak memory_order memory_order L V V
  | Load_Plain L
  | Store_Plain L V
  | Fence memory_order
  | Ordered_Fence "L set"  \<comment> \<open>with the program's atomic locations\<close>

text \<open>The event of a command at a write of value \<open>u\<close>. A weak compare-and-swap may be unwilling.\<close>

primrec event_of :: "command \<Rightarrow> V \<Rightarrow> bool \<Rightarrow> event" where
  "event_of (Load m x) u willing = Reads m x u"
| "event_of (Store m x v) u willing = Writes m x v"
| "event_of (Exchange m x v) u willing = Updates m x u v"
| "event_of (Add m x v) u willing = Updates m x u (u + v)"
| "event_of (Cas_Strong m f x old v) u willing = (if u = old then Updates m x u v else Reads f x u)"
| "event_of (Cas_Weak m f x old v) u willing =
    (if u = old \<and> willing then Updates m x u v else Reads f x u)"
| "event_of (Load_Plain d) u willing = Reads_Plain d u"
| "event_of (Store_Plain d v) u willing = Writes_Plain d v"
| "event_of (Fence m) u willing = Fences m"
| "event_of (Ordered_Fence A) u willing = Orders A"

primrec location_of :: "command \<Rightarrow> L" where
  "location_of (Load m x) = x" | "location_of (Store m x v) = x"
| "location_of (Exchange m x v) = x" | "location_of (Add m x v) = x"
| "location_of (Cas_Strong m f x u v) = x" | "location_of (Cas_Weak m f x u v) = x"
| "location_of (Load_Plain d) = d" | "location_of (Store_Plain d v) = d"
| "location_of (Fence m) = 0" | "location_of (Ordered_Fence A) = 0"

text \<open>As in RC11-RAR, a command takes the first choice if that is legal, and else the last write. It
  is willing if the choice has a timestamp that fits.\<close>

definition event_at :: "command \<Rightarrow> Rstate \<Rightarrow> W \<Rightarrow> event" where
  "event_at c \<sigma> p = event_of c (value (mem \<sigma>) p) (directly_after (mem \<sigma>) p (snd (choices (mem \<sigma>) 0)))"

definition picked :: "T \<Rightarrow> command \<Rightarrow> Rstate \<Rightarrow> W" where
  "picked t c \<sigma> = (let p = fst (choices (mem \<sigma>) 0) in
    if enabled \<sigma> t (event_at c \<sigma> p) p then p else lastWr (mem \<sigma>) (location_of c))"

definition after :: "T \<Rightarrow> command \<Rightarrow> Rstate \<Rightarrow> Rstate" where
  "after t c \<sigma> = (let p = picked t c \<sigma> in
    mem_update advance (make_event t (event_at c \<sigma> p) p (getTS (mem \<sigma>) p) \<sigma>))"

definition returned :: "T \<Rightarrow> command \<Rightarrow> Rstate \<Rightarrow> V" where
  "returned t c \<sigma> = value (mem \<sigma>) (picked t c \<sigma>)"

definition succeeded :: "T \<Rightarrow> command \<Rightarrow> Rstate \<Rightarrow> bool" where
  "succeeded t c \<sigma> \<longleftrightarrow> adds_write (event_at c \<sigma> (picked t c \<sigma>))"

end
