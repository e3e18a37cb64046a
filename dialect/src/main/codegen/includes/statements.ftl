<#--
  The statements other than queries are read in Java, by the package statement. These are the
  places where it reads a part of a query.
-->
<#assign settings = {
  "imports": [
    "dev.lockstep.dialect.internal.statement.FileClauses",
    "dev.lockstep.dialect.internal.statement.TypeNames"
  ],
  "nonReservedKeywordsToAdd": ["BLOB", "NCHAR"]
}>
<#assign words = {}>
<#assign edits = [
  ["SqlTypeNameSpec TypeName() :\n{\n",
   "$0    final SqlTypeNameSpec known = TypeNames.readForCast(this);
    if (known != null) return known;\n"],
  ["SqlNode ImplicitTableFunctionCallArgs(SqlIdentifier name) :\n{\n",
   "$0    final SqlNode file = FileClauses.readArguments(this, name);
    if (file != null) return file;\n"],
  ["SqlNode TableFunctionCall() :\n{\n",
   "$0    final SqlNode file = FileClauses.readTableCall(this);
    if (file != null) return file;\n"]
]>
<#macro productions>
</#macro>
