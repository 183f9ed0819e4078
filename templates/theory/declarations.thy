{%- import "theory/locations.thy" as locations -%}
{%- if !names.changed.is_empty() %}

text ‹Isabelle cannot take every name of the outline:
{%- for (old, new) in names.changed %}
  ‹{{ old }}› is ‹{{ new }}›{% if loop.last %}.{% else %},{% endif %}
{%- endfor %}›
{%- endif %}
{%- call locations::declare(names, "") %}{% endcall %}

record state =
{%- for field in fields %}
  {{ self::quote_if_keyword(field.name) }} :: {{ self::quote_type(field.ty) }}
  {%- if let Some(remark) = field.remark %}  ― ‹{{ remark }}›{% endif %}
{%- endfor %}
