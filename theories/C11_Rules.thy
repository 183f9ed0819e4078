section \<open>Common rules\<close>

theory C11_Rules
  imports C11_Facts
begin

end
