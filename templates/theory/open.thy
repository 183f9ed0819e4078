{%- import "theory/locations.thy" as locations -%}
theory {{ self::quote_if_keyword(name) }}
  imports {{ self::quote_if_keyword(base) }}
begin

text ‹This theory is yours, and ogcert never overwrites it. Its lemmas are the obligations that the
  checker could not decide. Give each a proof, and keep its name and statement.›

context
begin
{%- call locations::declare(names, "private ") %}{% endcall %}
{% for abbreviation in abbreviations %}
{{ abbreviation }}
{%- endfor %}
{%- for lemma in lemmas %}

{{ lemma }}
{%- endfor %}

end

end
