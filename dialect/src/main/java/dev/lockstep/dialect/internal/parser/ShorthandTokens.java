package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.parser.TokenAdjuster.at;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.AS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ASSIGN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.COMMA;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DECLARE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DOUBLE_EQ;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EOF;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EQ;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EXCEPT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EXPLAIN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.FROM;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.HAVING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.HOOK;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.INTERSECT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LBRACKET;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LIMIT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.MINUS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.NAMED_ARGUMENT_ASSIGNMENT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.NOT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ORDER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.PIVOT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.PIVOT_BEFORE_TABLE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTED_STRING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RBRACKET;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SELECT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SET_MINUS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.STAR;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.TABLE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNION;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.VARIABLE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.WITH;

import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParserTokenManager;
import dev.lockstep.dialect.internal.parser.generated.SimpleCharStream;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.rel.internal.StatementException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The last stage before the parser. It replaces the variables of DECLARE by their tokens, drops a
 * comma that ends a list and the MATERIALIZED of WITH, and supplies the {@code SELECT *} of a query
 * after WITH or UNION.
 */
final class ShorthandTokens extends GeneratedParserTokenManager {
  private static final int MAX_SUBSTITUTED_TOKENS = 1_000_000;
  private static final Set<Integer> AFTER_LIST = Set.of(FROM, HAVING, ORDER, LIMIT, RBRACKET);
  private static final Set<String> BEFORE_LIST =
      Set.of("IN", "VALUES", "AS", "FROM", "JOIN", "EXISTS", "EXCLUDE", "REPLACE", "RENAME");
  private static final Set<Integer> SET_OPERATORS = Set.of(UNION, INTERSECT, EXCEPT, SET_MINUS);

  private final TokenAdjuster source;
  private final Deque<Token> ready = new ArrayDeque<>();
  private final Deque<Level> levels = new ArrayDeque<>(List.of(new Level(false)));
  private @Nullable Token unread;
  private Token previous = at(new Token(), EOF, "");
  private int substituted;

  /** The statement, or what stands in a pair of parentheses. */
  private static final class Level {
    private final boolean arguments;
    private final Map<String, List<Token>> variables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Whether a WITH or a set operator is waiting for its query. */
    private boolean queryIsDue;

    Level(boolean arguments) {
      this.arguments = arguments;
    }
  }

  ShorthandTokens(TokenAdjuster source) {
    super(new SimpleCharStream(Reader.nullReader(), 1, 1, 1));
    this.source = source;
  }

  @Override
  public Token getNextToken() {
    while (ready.isEmpty()) {
      Token token = take();
      if (token.kind == DECLARE) {
        declare(token);
      } else if (token.kind == VARIABLE) {
        ready.addAll(valueOf(token));
        previous = ready.getLast();
      } else if (token.kind == PIVOT && startsPivot()) {
        pass(at(token, PIVOT_BEFORE_TABLE, token.image));
      } else if (startsMaterialized(token)) {
        if (token.kind == NOT) {
          take();
        }
      } else if (token.kind != COMMA || !endsList(peek())) {
        pass(token);
      }
    }
    return ready.remove();
  }

  private Token peek() {
    if (unread == null) {
      unread = source.getNextToken();
    }
    return unread;
  }

  private Token take() {
    Token token = peek();
    unread = null;
    return switch (token.kind) {
      case DOUBLE_EQ -> at(token, EQ, token.image);
      case ASSIGN -> at(token, NAMED_ARGUMENT_ASSIGNMENT, "=>");
      default -> token;
    };
  }

  /** The words say only how to run a query of WITH, which changes no answer. */
  private boolean startsMaterialized(Token token) {
    return previous.kind == AS
        && levels.element().queryIsDue
        && (token.kind == NOT ? peek() : token).image.equalsIgnoreCase("MATERIALIZED");
  }

  /** Tells the PIVOT that begins a query from the clause, and from a name. */
  private boolean startsPivot() {
    Level level = levels.element();
    int next = peek().kind;
    boolean named =
        next == IDENTIFIER
            || next == QUOTED_STRING
            || peek().image.matches("[\"`].*")
            || GeneratedParser.isNonReserved(next);
    return previous.kind == AS
        ? named
        : (named || next == LPAREN)
            && (previous.kind == EOF
                || previous.kind == EXPLAIN
                || (previous.kind == LPAREN && !level.arguments)
                || (previous.kind != WITH && previous.kind != COMMA && level.queryIsDue));
  }

  private boolean endsList(Token next) {
    return previous.kind != LPAREN
        && previous.kind != COMMA
        && (AFTER_LIST.contains(next.kind) || (next.kind == RPAREN && !levels.element().arguments));
  }

  private void pass(Token token) {
    Level level = levels.element();
    if (token.kind == FROM && level.queryIsDue) {
      ready.addAll(List.of(at(token, SELECT, "SELECT"), at(token, STAR, "*")));
    }
    if (token.kind == LPAREN) {
      boolean named = previous.kind == IDENTIFIER || TokenAdjuster.isWord(previous);
      levels.push(
          new Level(named && !BEFORE_LIST.contains(previous.image.toUpperCase(Locale.ROOT))));
    } else if (token.kind == RPAREN && levels.size() > 1) {
      levels.pop();
    } else if (token.kind == SELECT || token.kind == FROM || token.kind == PIVOT_BEFORE_TABLE) {
      level.queryIsDue = false;
    } else if (token.kind == WITH) {
      level.queryIsDue |=
          previous.kind == EOF
              || previous.kind == LPAREN
              || previous.kind == AS
              || previous.kind == TABLE;
    } else if (SET_OPERATORS.contains(token.kind)) {
      // After a star, EXCEPT leaves columns out.
      level.queryIsDue = previous.kind != STAR;
    }
    ready.add(token);
    previous = token;
  }

  /** Reads {@code @a := value, ..} up to the query, for which the variables then hold. */
  private void declare(Token word) {
    do {
      if (peek().image.equalsIgnoreCase("OVERRIDABLE")) {
        take();
      }
      Token name = take();
      if (name.kind != VARIABLE || take().kind != NAMED_ARGUMENT_ASSIGNMENT) {
        throw fault(word, "DECLARE takes @name := value, and then a query");
      }
      levels.element().variables.put(name.image, readValue(name));
    } while (peek().kind == COMMA && take().kind == COMMA);
  }

  private List<Token> readValue(Token name) {
    List<Token> value = new ArrayList<>();
    for (int depth = 0; depth > 0 || !endsValue(peek()); ) {
      Token token = take();
      if (token.kind == EOF || token.kind == HOOK || token.kind == DECLARE) {
        throw fault(
            token, "The value of " + name.image + " cannot have " + SqlTextParser.show(token));
      }
      depth += token.kind == LPAREN || token.kind == LBRACKET ? 1 : 0;
      depth -= token.kind == RPAREN || token.kind == RBRACKET ? 1 : 0;
      value.addAll(token.kind == VARIABLE ? valueOf(token) : List.of(token));
    }
    if (value.isEmpty()) {
      throw fault(name, name.image + " needs a value");
    }
    if (!isOneOperand(value)) {
      value.add(0, at(name, LPAREN, "("));
      value.add(at(name, RPAREN, ")"));
    }
    return value;
  }

  private static boolean endsValue(Token token) {
    return token.kind == COMMA
        || token.kind == SELECT
        || token.kind == WITH
        || token.kind == RPAREN;
  }

  /** Parentheses round a literal, call or query would keep it out of some places. */
  private static boolean isOneOperand(List<Token> value) {
    int last = value.size() - 1;
    if (last == 0 || (last == 1 && value.get(0).kind == MINUS)) {
      return true;
    }
    int open = TokenAdjuster.isWord(value.get(0)) && value.get(0).kind == NOT ? last : 0;
    open += value.get(open).kind == LPAREN ? 0 : 1;
    int depth = 0;
    for (int i = open; i <= last; i++) {
      depth += value.get(i).kind == LPAREN ? 1 : value.get(i).kind == RPAREN ? -1 : 0;
      if (depth == 0) {
        return i == last && i > open;
      }
    }
    return false;
  }

  private List<Token> valueOf(Token variable) {
    for (Level level : levels) {
      List<Token> value = level.variables.get(variable.image);
      if (value != null) {
        substituted += value.size();
        if (substituted > MAX_SUBSTITUTED_TOKENS) {
          throw fault(
              variable,
              "Variables may stand for at most " + MAX_SUBSTITUTED_TOKENS + " words and signs");
        }
        return value.stream().map(token -> at(variable, token.kind, token.image)).toList();
      }
    }
    throw fault(
        variable, variable.image + " is not declared; write DECLARE " + variable.image + " := ..");
  }

  private static StatementException fault(Token place, String cause) {
    return new StatementException(TokenAdjuster.position(place), cause);
  }
}
