<#-- Names, durations, casts, column labels, LIMIT, and queries without SELECT. -->
<#assign settings = {
  "imports": [
    "dev.lockstep.dialect.internal.Language",
    "dev.lockstep.rel.internal.StatementException",
    "dev.lockstep.dialect.internal.parser.DurationLiteral",
    "dev.lockstep.dialect.internal.parser.InfixOperator",
    "dev.lockstep.dialect.internal.parser.SelectLabels",
    "dev.lockstep.dialect.internal.parser.LimitSyntax",
    "dev.lockstep.dialect.internal.parser.ShortQueries",
    "dev.lockstep.dialect.internal.syntax.Repetitions"
  ],
  "nonReservedKeywordsToAdd": [
    "AVG", "CLOSE", "CONDITION", "COUNT", "CURRENT", "CYCLE", "DATE", "DATETIME", "DAY", "EMPTY",
    "EXP", "FLOOR", "GLOBAL", "HOUR", "LANGUAGE", "LARGE", "LOCAL", "LOWER", "MATCHES", "MAX",
    "MEMBER", "METHOD", "MIN", "MINUTE", "MODULE", "MONTH", "OLD", "ONE", "OPEN", "OUT",
    "PARAMETER", "PERCENT", "POSITION", "POWER", "PREV", "RANK", "READS", "REF", "RELEASE",
    "RESULT", "RETURNS", "SCOPE", "SEARCH", "SECOND", "START", "STATIC", "SUM", "SYSTEM", "TIME",
    "TIMESTAMP", "UPPER", "VALUE", "YEAR",
    "CORR", "REGR_AVGX", "REGR_AVGY", "REGR_INTERCEPT", "REGR_R2", "REGR_SLOPE", "REGR_SXY"
  ],
  "binaryOperatorsTokens": [
    '< NEGATE: "!" >',
    '< TILDE: "~" >',
    '< DOUBLE_COLON: "::" >',
    '< AT_GT: "@>" >',
    r'< WIDE_LPAREN: "\uff08" >',
    r'< WIDE_RPAREN: "\uff09" >',
    r'< WIDE_COMMA: "\uff0c" >',
    '< #DIGITS: (["0"-"9"])+ >',
    '< #TWO_DIGITS: ["0"-"9"] ["0"-"9"] >',
    '< DURATION: <DIGITS> ("." <DIGITS>)? ["a"-"z"] (["a"-"z", "0"-"9"])* >',
    '< GROUPED_NUMBER: (<DIGITS> | (<DIGITS>)? "." <DIGITS>) "_" (["0"-"9", "_"])+
         ("." (["0"-"9", "_"])*)? (<EXPONENT> | ["a"-"z"] (["a"-"z", "0"-"9"])*)? >',
    r'< DOUBLE_SLASH: "//" (~["\n", "\r"])* >',
    '< BARE_DATE: <TWO_DIGITS> <TWO_DIGITS> "-" <TWO_DIGITS> "-" <TWO_DIGITS> >',
    '< BARE_TIMESTAMP: <BARE_DATE> ["T", " "] <TWO_DIGITS> ":" <TWO_DIGITS> ":" <TWO_DIGITS>
        ("." <DIGITS>)? ("Z" | ["+", "-"] <TWO_DIGITS> ":" <TWO_DIGITS>)? >'
  ],
  "literalParserMethods": ["Duration()"],
  "extraBinaryExpressions": ["InfixCast", "InfixOperator"]
}>
<#assign words = {"MATCH": ["QUOTED_STRING", "HOOK"], "NMATCH": ["QUOTED_STRING", "HOOK"]}>
<#-- Calcite's letters, and the Hangul syllables and few others that it leaves out. -->
<#assign identifierToken = r'< IDENTIFIER: (<LETTER> | <MORE_LETTERS>) (<LETTER> | <MORE_LETTERS> | <DIGIT>)* >
|   < #MORE_LETTERS: ["\u00aa", "\u00b5", "\u00ba", "\u3005", "\u3d2e"-"\u4dbf", "\uac00"-"\ud7a3"] >'>
<#assign edits = [
  ["SqlNode Expression3(ExprContext exprContext) :\n{\n", "$0    checkpoint.run();\n"],
  ["        return SqlCase.createSwitched(s.end(this), caseIdentifier,", "        return Repetitions.checked(SqlCase.createSwitched(s.end(this), caseIdentifier,"],
  ["thenSpan.addAll(thenList).pos()),\n            elseClause)", "$0)"],
  <#-- Backticks quote names in every dialect, and a doubled quote stands for itself. -->
  ["<BTID> TOKEN :", "<BTID, DQID> TOKEN :"],
  ["< BIG_QUERY_DOUBLE_QUOTED_STRING:\n      <DOUBLE_QUOTE> (", "$0 <DOUBLE_QUOTE> <DOUBLE_QUOTE> |"],
  ["< BIG_QUERY_QUOTED_STRING:\n      <QUOTE> (", "$0 <QUOTE> <QUOTE> |"],
  <#-- TokenAdjuster tells a comment from a division. -->
  ['("//"|"--")', '"--"'],
  <#-- These bind more loosely than + and -, as in other systems. -->
  ["<LEFTSHIFT> { return SqlStdOperatorTable.BIT_LEFT_SHIFT; }", "<LEFTSHIFT> { return InfixOperator.SHIFT_LEFT; }"],
  ["<CONCAT> { return SqlStdOperatorTable.CONCAT; }", "<CONCAT> { return InfixOperator.CONCAT; }"],
  ["<CARET> { return SqlStdOperatorTable.BITXOR_OPERATOR; }", "<CARET> { return InfixOperator.caret(language); }"],
  ["<AMPERSAND> { return SqlStdOperatorTable.BITAND_OPERATOR; }", "<AMPERSAND> { return InfixOperator.BIT_AND; }"],
  <#-- As a synonym of VALUES, the word would hide a column named value after a parenthesis. -->
  ["<VALUE>\n        {\n            s = span();", "<BEL> $0"],
  ["    SqlNode e;\n    final SqlIdentifier id;\n}\n{\n    e = SelectExpression()",
   "    final Token first = getToken(1);\n$0"],
  ["    |   { list.add(e); }\n    )\n}\n\n<#if (parser.includeStarExclude",
   "    |   { list.add(SelectLabels.name(e, first, token, language)); }\n    )\n}\n\n<#if (parser.includeStarExclude"],
  ["    [\n        LimitClause(s, offsetFetch)\n", "    [\n        Limit(s, offsetFetch)\n"],
  ["        stmt = OrderedQueryOrExpr(ExprContext.ACCEPT_QUERY)\n    |\n        stmt = SqlExplain()",
   "        LOOKAHEAD({ ShortQueries.startsWithTable(this) }) stmt = ShortQuery()\n    |\n$0"],
  ["        ( e = JoinTable(e) )*\n",
   "$0        ( LOOKAHEAD(<WHERE> | <LATEST_BEFORE_KEYS> | <ORDER> | <LIMIT>) e = ShortQueryClauses(e) | {} )\n"],
  ["        ( AddSetOpQuery(list, exprContext) )*\n        { return SqlParserUtil.toTree(list); }",
   "        ( AddSetOpQuery(list, exprContext) )*\n        e = OrderByLimitOpt(SqlParserUtil.toTree(list)) { return e; }"],
  ["        tableRef = ExtendedTableRef()\n", "        tableRef = SimpleIdentifierFromQuotes()\n    |\n$0"],
  ["        exprContext.throwIfNotCompatible(e);\n",
   "        if (exprContext == ExprContext.ACCEPT_QUERY_OR_JOIN && ShortQueries.isTable(e)) {\n            return e;\n        }\n$0"],
  ["            checkNotJoin(tableRef);\n", "            tableRef = ShortQueries.aliasable(tableRef);\n"]
]>
<#macro productions>
SqlNode WholeStatement() :
{
    final SqlNode statement;
}
{
    statement = SqlStmt() ( <SEMICOLON> )* <EOF> { return statement; }
}

SqlNode Duration() :
{
}
{
    <DURATION> { return DurationLiteral.parse(token.image, getPos(), language); }
}

/** Parses a duration with an optional sign. */
DurationLiteral SignedDuration() :
{
    boolean negative = false;
    final DurationLiteral duration;
}
{
    [ <PLUS> | <MINUS> { negative = true; } ]
    ( <DURATION> | <UNSIGNED_INTEGER_LITERAL> | <DECIMAL_NUMERIC_LITERAL> ) {
        duration = DurationLiteral.parse(token.image, getPos(), language);
        return negative ? duration.negate() : duration;
    }
}

void InfixCast(List<Object> list, ExprContext exprContext, Span s) :
{
    final SqlDataTypeSpec type;
}
{
    <DOUBLE_COLON> { checkNonQueryExpression(exprContext); }
    type = DataType() {
        list.add(new SqlParserUtil.ToTreeListItem(SqlLibraryOperators.INFIX_CAST, s.pos()));
        list.add(type);
    }
}

void InfixOperator(List<Object> list, ExprContext exprContext, Span s) :
{
    final SqlOperator operator;
}
{
    (
        ( <MATCH> | <TILDE> ) { operator = InfixOperator.MATCH; }
    |   ( <NMATCH> | <NEGATE> <TILDE> ) { operator = InfixOperator.NOT_MATCH; }
    |   <VERTICAL_BAR> { operator = InfixOperator.BIT_OR; }
    |   <AT_GT> { operator = InfixOperator.JSON_CONTAINS; }
    |   <AT> <TIME> <ZONE> { operator = InfixOperator.AT_TIME_ZONE; }
    |   <DOUBLE_SLASH> { operator = InfixOperator.WHOLE_DIVIDE; }
    )
    {
        checkNonQueryExpression(exprContext);
        list.add(new SqlParserUtil.ToTreeListItem(operator, getPos()));
    }
    AddExpression2b(list, ExprContext.ACCEPT_SUB_QUERY)
}

void Limit(Span s, SqlNode[] offsetFetch) :
{
    final SqlNode first;
    SqlNode second = null;
}
{
    <LIMIT> { s.add(this); }
    (
        <ALL>
    |
        first = LimitBound() [ LOOKAHEAD(2) <COMMA> second = LimitBound() ] {
            LimitSyntax.read(first, second, language, offsetFetch);
        }
    )
}

SqlNode LimitBound() :
{
    final SqlNode bound;
}
{
    <MINUS> <UNSIGNED_INTEGER_LITERAL> {
        return SqlLiteral.createExactNumeric("-" + token.image, getPos());
    }
|
    bound = UnsignedNumericLiteralOrParam() { return bound; }
}

/** Parses a query that leaves out SELECT * FROM. */
SqlNode ShortQuery() :
{
    final Token first = getToken(1);
    SqlNode query;
}
{
    query = FromClause() { ShortQueries.refuseMisspelling(first, getToken(1)); }
    query = ShortQueryClauses(query) { return query; }
}

SqlNode ShortQueryClauses(SqlNode from) :
{
    SqlNode where = null;
    final SqlNode query;
}
{
    where = WhereAndLatest()
    query = OrderByLimitOpt(endSelect(ShortQueries.selectAll(from, where))) { return query; }
}

SqlIdentifier SimpleIdentifierFromQuotes() :
{
}
{
    <QUOTED_STRING> { return new SqlIdentifier(SqlParserUtil.parseString(token.image), getPos()); }
}
</#macro>
