theory {{ self::quote_if_keyword(name) }}
  imports "{{ library }}"
begin

end
