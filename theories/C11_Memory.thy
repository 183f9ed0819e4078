section \<open>The RC11-RAR memory model\<close>

theory C11_Memory
  imports C11_Update_Syntax "HOL.Rat"
begin

text \<open>This theory and \<open>C11_Assertions\<close> hold the definitions that a certificate asks you to trust.\<close>

subsection \<open>States\<close>

text \<open>A state keeps every write that was ever made, ordered at each location by its timestamp. A view
  points at one write of each location. A thread cannot read past its own view, and a write carries
  the view that its thread had. An update covers the write that it reads: nothing may come between
  the two.\<close>

type_synonym TS = rat
type_synonym W = "L \<times> TS"  \<comment> \<open>a write is a location and a timestamp\<close>

abbreviation (input) var :: "W \<Rightarrow> L" where "var \<equiv> fst"
abbreviation (input) tst :: "W \<Rightarrow> TS" where "tst \<equiv> snd"

record write_record =
  val :: V
  rel :: bool

text \<open>The field \<open>choices\<close> says which write each later operation picks, and which timestamp it
  gives a new write. Nothing constrains it, so a theorem covers every choice.\<close>

record Cstate =
  writes :: "W set"
  covered :: "W set"
  mods :: "W \<Rightarrow> write_record"
  tview :: "T \<Rightarrow> L \<Rightarrow> W"
  mview :: "W \<Rightarrow> L \<Rightarrow> W"
  choices :: "nat \<Rightarrow> W \<times> TS"

definition "value" :: "Cstate \<Rightarrow> W \<Rightarrow> V" where
  "value \<sigma> w = val (mods \<sigma> w)"

definition releasing :: "Cstate \<Rightarrow> W \<Rightarrow> bool" where
  "releasing \<sigma> w \<longleftrightarrow> rel (mods \<sigma> w)"

definition writes_on :: "Cstate \<Rightarrow> L \<Rightarrow> W set" where
  "writes_on \<sigma> x = {w \<in> writes \<sigma>. var w = x}"

definition lastWr :: "Cstate \<Rightarrow> L \<Rightarrow> W" where
  "lastWr \<sigma> x = (x, Max (tst ` writes_on \<sigma> x))"

definition visible_writes :: "Cstate \<Rightarrow> T \<Rightarrow> L \<Rightarrow> W set" where
  "visible_writes \<sigma> t x = {w \<in> writes_on \<sigma> x. tst (tview \<sigma> t x) \<le> tst w}"

text \<open>In a well-formed state views point at real writes, each write carries itself, and the last
  write to a location is there to be updated.\<close>

definition wfs :: "Cstate \<Rightarrow> bool" where
  "wfs \<sigma> \<longleftrightarrow>
    (\<forall>t x. tview \<sigma> t x \<in> writes_on \<sigma> x) \<and>
    (\<forall>w x. mview \<sigma> w x \<in> writes_on \<sigma> x) \<and>
    (\<forall>x. finite (writes_on \<sigma> x)) \<and>
    (\<forall>w \<in> writes \<sigma>. mview \<sigma> w (var w) = w) \<and>
    (\<forall>x. lastWr \<sigma> x \<notin> covered \<sigma>) \<and>
    covered \<sigma> \<subseteq> writes \<sigma>"

subsection \<open>Transitions\<close>

text \<open>Acquiring a view takes, at each location, the later of the two writes.\<close>

definition join_views :: "(L \<Rightarrow> W) \<Rightarrow> (L \<Rightarrow> W) \<Rightarrow> L \<Rightarrow> W" where
  "join_views f g x = (if tst (g x) \<le> tst (f x) then f x else g x)"

text \<open>Thread \<open>t\<close> reads \<open>w\<close>, and acquires if \<open>a\<close> holds.\<close>

definition read_trans :: "T \<Rightarrow> bool \<Rightarrow> W \<Rightarrow> Cstate \<Rightarrow> Cstate" where
  "read_trans t a w \<sigma> =
    (let view = (tview \<sigma> t)(var w := w) in
     \<sigma>\<lparr>tview := (tview \<sigma>)(t := if a \<and> releasing \<sigma> w then join_views view (mview \<sigma> w) else view)\<rparr>)"

text \<open>Thread \<open>t\<close> writes \<open>v\<close> after \<open>w\<close>, at timestamp \<open>ts\<close>, and releases if \<open>r\<close> holds.\<close>

definition write_trans :: "T \<Rightarrow> bool \<Rightarrow> W \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> TS \<Rightarrow> Cstate" where
  "write_trans t r w v \<sigma> ts =
    (let w' = (var w, ts); view = (tview \<sigma> t)(var w := w') in
     \<sigma>\<lparr>writes := insert w' (writes \<sigma>),
       mods := (mods \<sigma>)(w' := \<lparr>val = v, rel = r\<rparr>),
       tview := (tview \<sigma>)(t := view),
       mview := (mview \<sigma>)(w' := view)\<rparr>)"

text \<open>An update acquires \<open>w\<close>, releases a write after it, and covers it.\<close>

definition update_trans :: "T \<Rightarrow> W \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> TS \<Rightarrow> Cstate" where
  "update_trans t w v \<sigma> ts =
    (write_trans t True w v (read_trans t True w \<sigma>) ts)\<lparr>covered := insert w (covered \<sigma>)\<rparr>"

text \<open>A new write goes between the one that was picked and the next.\<close>

definition directly_after :: "Cstate \<Rightarrow> W \<Rightarrow> TS \<Rightarrow> bool" where
  "directly_after \<sigma> w ts \<longleftrightarrow>
    tst w < ts \<and> (\<forall>w' \<in> writes_on \<sigma> (var w). tst w < tst w' \<longrightarrow> ts < tst w')"

subsection \<open>Operations\<close>

text \<open>An operation takes the first choice if that is legal, falls back on a legal one otherwise, and
  drops it. The last write to a location is legal for every operation.\<close>

definition pick :: "Cstate \<Rightarrow> T \<Rightarrow> L \<Rightarrow> (W \<Rightarrow> bool) \<Rightarrow> W" where
  "pick \<sigma> t x legal =
    (let w = fst (choices \<sigma> 0) in if w \<in> visible_writes \<sigma> t x \<and> legal w then w else lastWr \<sigma> x)"

abbreviation getVW :: "Cstate \<Rightarrow> T \<Rightarrow> L \<Rightarrow> W" where
  "getVW \<sigma> t x \<equiv> pick \<sigma> t x (\<lambda>_. True)"

abbreviation getVWNC :: "Cstate \<Rightarrow> T \<Rightarrow> L \<Rightarrow> W" where
  "getVWNC \<sigma> t x \<equiv> pick \<sigma> t x (\<lambda>w. w \<notin> covered \<sigma>)"

definition getTS :: "Cstate \<Rightarrow> W \<Rightarrow> TS" where
  "getTS \<sigma> w =
    (let ts = snd (choices \<sigma> 0) in
     if directly_after \<sigma> w ts then ts else SOME ts. directly_after \<sigma> w ts)"

abbreviation advance :: "Cstate \<Rightarrow> Cstate" where
  "advance \<equiv> choices_update (\<lambda>cs n. cs (Suc n))"

definition read_at :: "T \<Rightarrow> bool \<Rightarrow> W \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V" where
  "read_at t a w \<sigma> = (advance (read_trans t a w \<sigma>), value \<sigma> w)"

definition write_at :: "T \<Rightarrow> bool \<Rightarrow> W \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> Cstate" where
  "write_at t r w v \<sigma> = advance (write_trans t r w v \<sigma> (getTS \<sigma> w))"

definition update_at :: "T \<Rightarrow> W \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V" where
  "update_at t w v \<sigma> = (advance (update_trans t w v \<sigma> (getTS \<sigma> w)), value \<sigma> w)"

text \<open>These are the operations that the concrete syntax stands for. A compare-and-swap that fails is
  an acquiring read, and so may pick a covered write.\<close>

overloading
  WrX \<equiv> "WrX :: L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> Cstate \<Rightarrow> Cstate"
  WrR \<equiv> "WrR :: L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> Cstate \<Rightarrow> Cstate"
  RdX \<equiv> "RdX :: L \<Rightarrow> T \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V"
  RdA \<equiv> "RdA :: L \<Rightarrow> T \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V"
  Upd \<equiv> "Upd :: L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V"
  Faa \<equiv> "Faa :: L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V"
  Cas \<equiv> "Cas :: L \<Rightarrow> V \<Rightarrow> V \<Rightarrow> T \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V"
begin

definition "WrX x v t \<sigma> = write_at t False (getVWNC \<sigma> t x) v \<sigma>"
definition "WrR x v t \<sigma> = write_at t True (getVWNC \<sigma> t x) v \<sigma>"
definition "RdX x t \<sigma> = read_at t False (getVW \<sigma> t x) \<sigma>"
definition "RdA x t \<sigma> = read_at t True (getVW \<sigma> t x) \<sigma>"
definition "Upd x v t \<sigma> = update_at t (getVWNC \<sigma> t x) v \<sigma>"
definition "Faa x v t \<sigma> = (let w = getVWNC \<sigma> t x in update_at t w (value \<sigma> w + v) \<sigma>)"
definition "Cas x u v t \<sigma> =
  (let w = pick \<sigma> t x (\<lambda>w. value \<sigma> w = u \<longrightarrow> w \<notin> covered \<sigma>) in
   if value \<sigma> w = u then update_at t w v \<sigma> else read_at t True w \<sigma>)"

end

end
