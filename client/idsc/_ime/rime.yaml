# Puts idsd behind the key ~ in a schema whose .custom.yaml includes this patch.
patch:
  engine/translators/+:
    - lua_translator@*idsd
  recognizer/patterns/idsd: "^~[a-z'?]*$"
