# Each path to a plain value or an empty container, with its type, as in `twins[].at:string`. A space
# in a key becomes `+`, and all the situations of a model count as its root.
def keys_below($path):
  if type == "object" and length > 0 then to_entries[] | .key as $key | .value | keys_below("\($path).\($key)")
  elif type == "array" and length > 0 then .[] | keys_below("\($path)[]")
  else "\($path):\(type)"
  end;

[inputs | keys_below("") | ltrimstr(".") | split(" ") | join("+") | split(".edges[].to") | join("")] | unique[]
