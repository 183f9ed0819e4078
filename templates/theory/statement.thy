theory {{ self::quote_if_keyword(statement.theory.as_str()) }}
  imports "{{ library }}"
begin

{% if let Some(model) = statement.model_remark() -%}
text ‹The model is {{ model }}.
{%- if statement.program.is_weakened() %}
  Where the outline has ‹seq_cst› and this program does not, it is weakened.
{%- endif %}›

{% endif -%}
declare [[record_codegen = false]]
{{- declarations }}

{% let name = statement.names.fresh("precondition") -%}
definition {{ name }} :: "{{ statement.sizes.parameter_types() }}state set" where
  "{{ statement.head(name.as_str()) }} = ⦃{{ precondition.at_column(19) }}⦄"{{ statement.sizes.for_clause() }}

{% let name = statement.names.fresh("program") -%}
definition {{ name }} :: "{{ statement.sizes.parameter_types() }}state program" where
  "{{ statement.head(name.as_str()) }} = DO COBEGIN
  {{ program.at_column(2) }}
  COEND"{{ statement.sizes.for_clause() }}
{%- if let Some(postcondition) = postcondition %}

{% let name = statement.names.fresh("postcondition") -%}
definition {{ name }} :: "{{ statement.sizes.parameter_types() }}state set" where
  "{{ statement.head(name.as_str()) }} = ⦃{{ postcondition.at_column(20) }}⦄"{{ statement.sizes.for_clause() }}
{%- endif %}
{%- for (name, body) in statement.definitions() %}

definition {{ self::quote_if_keyword(name.as_str()) }} :: bool where
  "{{ name }} ⟷
    {{ body.at_column(4) }}"
{%- else %}

text ‹Nothing is claimed of this program.›
{%- endfor %}

end
