{%- macro declare(names, visibility) %}
{%- if !names.locations.is_empty() %}
{% for (name, ty, meaning) in names.location_abbreviations() %}
{{ visibility }}abbreviation (input) {{ self::quote_if_keyword(name) }} :: {{ ty }} where "{{ name }} ≡ {{ meaning }}"
{%- endfor %}
{%- endif %}
{%- endmacro %}
