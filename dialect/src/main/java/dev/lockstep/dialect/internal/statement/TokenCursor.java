package dev.lockstep.dialect.internal.statement;

import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.APPROX_NUMERIC_LITERAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DECIMAL_NUMERIC_LITERAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EOF;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTED_STRING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SEMICOLON;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNSIGNED_INTEGER_LITERAL;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.SqlTextParser;
import dev.lockstep.dialect.internal.parser.TokenAdjuster;
import dev.lockstep.dialect.internal.parser.UnsupportedForms;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Steps through the generated parser's tokens by their text, so that the many words of the
 * statements need not be keywords of the grammar. A phrase is words or signs with single spaces
 * between them. Queries and expressions are left to the grammar.
 */
public final class TokenCursor {
  private final GeneratedParser parser;

  public TokenCursor(GeneratedParser parser) {
    this.parser = parser;
  }

  public Language language() {
    return parser.language;
  }

  public boolean has(Dialect.Switch option) {
    return parser.language.has(option);
  }

  /** Returns a token that is still to be read; the next is number 0. */
  public Token peek(int ahead) {
    return parser.getToken(ahead + 1);
  }

  /** Returns the token that follows another, whether or not that has been read. */
  public Token after(Token token) {
    if (token.next == null) {
      token.next = parser.token_source.getNextToken();
    }
    return token.next;
  }

  /** Returns the text of a token that is still to be read, in upper case. */
  public String word(int ahead) {
    return peek(ahead).image.toUpperCase(Locale.ROOT);
  }

  public SqlParserPos position() {
    return TokenAdjuster.position(peek(0));
  }

  /** Reads any token but the end, and returns its text. */
  public String skip() {
    if (atEnd()) {
      throw expected("more");
    }
    return parser.getNextToken().image;
  }

  /** Reads the tokens from an opening parenthesis to its match. */
  public void skipParentheses() {
    expect("(");
    while (!accept(")")) {
      if (at("(")) {
        skipParentheses();
      } else {
        skip();
      }
    }
  }

  public void skipToEnd() {
    while (!atEnd()) {
      skip();
    }
  }

  public boolean atEnd() {
    return peek(0).kind == EOF || peek(0).kind == SEMICOLON;
  }

  public void expectEnd() {
    boolean closed = false;
    while (accept(";")) {
      closed = true;
    }
    if (peek(0).kind != EOF) {
      throw expected(closed ? "nothing more; run one statement at a time" : "the statement to end");
    }
  }

  public boolean at(String phrase) {
    return length(phrase) > 0;
  }

  /** Returns the number of tokens in a phrase if they come next, else 0. */
  private int length(String phrase) {
    int count = 0;
    for (int start = 0; start < phrase.length(); ) {
      int space = phrase.indexOf(' ', start);
      int size = (space < 0 ? phrase.length() : space) - start;
      String image = peek(count++).image;
      if (image.length() != size || !image.regionMatches(true, 0, phrase, start, size)) {
        return 0;
      }
      start += size + 1;
    }
    return count;
  }

  public boolean accept(String phrase) {
    int count = length(phrase);
    for (int i = 0; i < count; i++) {
      parser.getNextToken();
    }
    return count > 0;
  }

  public boolean acceptAny(String... phrases) {
    for (String phrase : phrases) {
      if (accept(phrase)) {
        return true;
      }
    }
    return false;
  }

  public void expect(String phrase) {
    if (!accept(phrase)) {
      throw expected(phrase.length() == 1 ? '"' + phrase + '"' : phrase);
    }
  }

  public StatementException expected(String what) {
    StatementException known = UnsupportedForms.at(parser.token, peek(0));
    if (known != null) {
      return known;
    }
    return new StatementException(
        position(), "Syntax error at " + SqlTextParser.show(peek(0)) + "; expected " + what);
  }

  public boolean isString(int ahead) {
    return peek(ahead).kind == QUOTED_STRING;
  }

  public String string() {
    if (!isString(0)) {
      throw expected("a string in single quotes");
    }
    String image = skip();
    return image.substring(1, image.length() - 1).replace("''", "'");
  }

  public boolean isNumber(int ahead) {
    int kind = peek(ahead).kind;
    return kind == UNSIGNED_INTEGER_LITERAL
        || kind == DECIMAL_NUMERIC_LITERAL
        || kind == APPROX_NUMERIC_LITERAL;
  }

  public int integer() {
    if (peek(0).kind != UNSIGNED_INTEGER_LITERAL) {
      throw expected("a whole number");
    }
    return Integer.parseInt(skip());
  }

  /** Returns whether a token can be a name. Where only a name can stand, any word is one. */
  public boolean isName(int ahead) {
    Token token = peek(ahead);
    return token.kind == IDENTIFIER
        || TokenAdjuster.isWord(token)
        || (token.image.length() > 2 && "'\"`".indexOf(token.image.charAt(0)) >= 0);
  }

  public SqlIdentifier name() throws ParseException {
    if (!isName(0)) {
      throw expected("a name");
    }
    SqlParserPos position = position();
    if (isString(0)) {
      return new SqlIdentifier(string(), position);
    }
    return TokenAdjuster.isWord(peek(0))
        ? new SqlIdentifier(skip(), position)
        : parser.SimpleIdentifier();
  }

  /** Reads a table's name, which may follow that of its database. */
  public SqlIdentifier tableName() throws ParseException {
    SqlIdentifier name = name();
    while (accept(".")) {
      SqlIdentifier part = name();
      name = name.plus(part.getSimple(), part.getParserPosition());
    }
    return name;
  }

  public List<SqlIdentifier> tableNames() throws ParseException {
    List<SqlIdentifier> names = new ArrayList<>();
    do {
      names.add(tableName());
    } while (accept(","));
    return names;
  }

  /** Returns whether a list of names in parentheses comes next, rather than a query. */
  public boolean atNames() {
    return at("(") && isName(1) && (word(2).equals(",") || word(2).equals(")"));
  }

  public List<SqlIdentifier> names() throws ParseException {
    List<SqlIdentifier> names = new ArrayList<>();
    expect("(");
    do {
      names.add(name());
    } while (accept(","));
    expect(")");
    return names;
  }

  public List<SqlIdentifier> optionalNames() throws ParseException {
    return atNames() ? names() : List.of();
  }

  public SqlNode query() throws ParseException {
    ComplexityGuard.check(peek(0), this::after, false);
    return accept("FROM") ? parser.ShortQuery() : parser.SqlStmt();
  }

  /** Reads a query in parentheses, and stops after them. */
  public SqlNode enclosedQuery() throws ParseException {
    expect("(");
    SqlNode query = query();
    expect(")");
    return query;
  }

  public SqlNode expression() throws ParseException {
    if (at("*")) {
      throw expected("a value");
    }
    ComplexityGuard.check(peek(0), this::after, true);
    return parser.SelectExpression();
  }

  public int parameter() throws ParseException {
    return parser.DynamicParam().getIndex();
  }

  /** Reads an expression, and returns text that parses as the same. */
  public String expressionText() throws ParseException {
    Token token = parser.token;
    expression();
    StringJoiner text = new StringJoiner(" ");
    while (token != parser.token) {
      token = token.next;
      if (token.image.equals("?")) {
        throw new StatementException(
            TokenAdjuster.position(token), "A parameter cannot stand here");
      }
      text.add(token.image);
    }
    return text.toString();
  }
}
