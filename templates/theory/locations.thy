{%- macro declare(names, visibility) %}
{%- if !names.locations.is_empty() %}
{% for name in names.locations.iter() %}
{{ visibility }}abbreviation (input) {{ self::quote_if_keyword(name) }} :: L where "{{ name }} ≡ {{ loop.index0 }}"
{%- endfor %}
{%- endif %}
{%- endmacro %}
