<#--
  The statements other than queries are read in Java, by the package statement. These are the
  places where it reads a part of a query.
-->
<#assign settings = {
  "imports": [
    "dev.lockstep.dialect.internal.statement.TableFunctions",
    "dev.lockstep.dialect.internal.statement.TypeNames"
  ],
  "nonReservedKeywordsToAdd": ["BLOB", "NCHAR"],
  "keywords": ["FIELD_ARROW"],
  "extraBinaryExpressions": ["JsonArrow"]
}>
<#assign words = {}>
<#assign edits = [
  ["SqlTypeNameSpec TypeName() :\n{\n",
   "$0    final SqlTypeNameSpec known = TypeNames.readForCast(this);
    if (known != null) return known;\n"],
  ["SqlNode ImplicitTableFunctionCallArgs(SqlIdentifier name) :\n{\n",
   "$0    final SqlNode known = TableFunctions.readArguments(this, name.toString());
    if (known != null) return known;\n"],
  ["        LOOKAHEAD(2)\n        tableName = CompoundTableIdentifier() { s = span(); }\n",
   "        LOOKAHEAD(<RANGE> <LPAREN>) <RANGE> { tableRef = TableFunctions.readArguments(this, token.image); }
    |\n$0"],
  ["            LOOKAHEAD(3)\n            tableRef = ImplicitTableFunctionCallArgs(tableName)\n",
   "            LOOKAHEAD(<LPAREN> (<LBRACKET> | <IDENTIFIER> <LPAREN>)) tableRef = ImplicitTableFunctionCallArgs(tableName)
        |\n$0"],
  ["SqlNode TableFunctionCall() :\n{\n",
   "$0    final SqlNode known = TableFunctions.readTableCall(this);
    if (known != null) return known;\n"]
]>
<#macro productions>
void JsonArrow(List<Object> list, ExprContext exprContext, Span s) :
{
}
{
    ( <LAMBDA> | <FIELD_ARROW> ) { checkNonQueryExpression(exprContext); }
    <QUOTED_STRING> {
        list.add(new SqlParserUtil.ToTreeListItem(InfixOperator.JSON_FIELD, getPos()));
        final String key = SqlParserUtil.parseString(token.image);
        list.add(SqlLiteral.createCharString("/" + key.replace("~", "~0").replace("/", "~1"), getPos()));
    }
}
</#macro>
