package dev.lockstep.postgres.internal.statement;

import com.google.common.primitives.Ints;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.Lexeme;
import dev.lockstep.dialect.internal.parser.TextPositions;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a client's text.
 *
 * @param start the index of the statement within the client's text
 * @param lexemes its first tokens; all of them if it may be a {@link ConnectionCommand}
 */
public record ClientStatement(
    String source, int start, String sql, List<Lexeme> lexemes, List<Placeholder> placeholders) {
  /** The most parameters that a Bind message can count. */
  public static final int MOST_PARAMETERS = 65_535;

  private static final int LEADING_LEXEMES = 4;
  private static final Pattern PARAMETER = Pattern.compile("\\$\\d+");
  private static final Set<String> QUALIFIERS =
      Set.of("OR", "REPLACE", "TEMP", "TEMPORARY", "UNIQUE", "UNLOGGED");

  /**
   * One place where a parameter stands.
   *
   * @param parameter 0 for {@code $1}
   * @param isQuantified whether it follows {@code ANY (} or {@code ALL (}, and so is an array
   */
  public record Placeholder(int parameter, int start, int end, boolean isQuantified) {}

  /** Returns the statements of a text, without the empty ones. */
  public static List<ClientStatement> split(
      String text, SessionSettings settings, Cancellation cancellation) {
    Splitter splitter = new Splitter(text);
    Lexeme.scan(
        text,
        new Language(settings.dialect(), settings.dialect().timeDigits(), settings.zone()),
        cancellation::check,
        splitter);
    splitter.finish(text.length());
    return splitter.statements;
  }

  /** Returns a statement that stands for a whole text, unread. */
  public static ClientStatement whole(String text) {
    return new ClientStatement(text, 0, text, List.of(), List.of());
  }

  /** Returns a query that was written for a client, whose text has no place for a fault in it. */
  static ClientStatement generated(String sql) {
    return new ClientStatement("", 0, sql, List.of(), List.of());
  }

  public boolean isGenerated() {
    return source.isEmpty();
  }

  public boolean isEmpty() {
    return lexemes.isEmpty();
  }

  /** Returns the first word, in upper case. */
  public String verb() {
    return isEmpty() ? "" : lexemes.get(0).text().toUpperCase(Locale.ROOT);
  }

  /** Returns what CommandComplete says of a statement that gave a count. */
  public String tag(long count) {
    return switch (verb()) {
      case "INSERT" -> "INSERT 0 " + count;
      case "UPDATE", "DELETE", "COPY" -> verb() + " " + count;
      case "TRUNCATE" -> "TRUNCATE TABLE";
      case "CREATE", "DROP", "ALTER" ->
          count > 0
              ? "SELECT " + count
              : lexemes.stream()
                  .map(lexeme -> lexeme.text().toUpperCase(Locale.ROOT))
                  .filter(word -> !QUALIFIERS.contains(word))
                  .limit(2)
                  .collect(Collectors.joining(" "));
      default -> verb();
    };
  }

  /** Returns the statement with only the tokens between two others, each still in its place. */
  ClientStatement between(Lexeme before, @Nullable Lexeme after) {
    int from = before.end() - start;
    String blanks =
        sql.substring(0, from)
            .chars()
            .mapToObj(sign -> sign == '\n' || sign == '\r' ? Character.toString(sign) : " ")
            .collect(Collectors.joining());
    String inner =
        blanks + sql.substring(from, after == null ? sql.length() : after.start() - start);
    return new ClientStatement(source, start, inner, lexemes, placeholders);
  }

  /** Returns a fault at a token, or at the end. */
  StatementException fault(@Nullable Lexeme place, String cause) {
    int index = place == null ? sql.length() : place.start() - start;
    return new StatementException(new TextPositions(sql).position(index), cause);
  }

  /** Returns the index within the client's text of a fault in this statement. */
  public int indexOf(StatementException fault) {
    return start + new TextPositions(sql).index(fault.line(), fault.column());
  }

  /** Collects the tokens between semicolons. */
  private static final class Splitter implements Consumer<Lexeme> {
    private final String text;
    private final List<ClientStatement> statements = new ArrayList<>();
    private List<Lexeme> lexemes = new ArrayList<>();
    private List<Placeholder> placeholders = new ArrayList<>();
    private int start;
    private boolean keepsAll;
    private boolean afterQuantifier;
    private boolean inQuantifier;

    Splitter(String text) {
      this.text = text;
    }

    @Override
    public void accept(Lexeme lexeme) {
      if (lexeme.is(";")) {
        finish(lexeme.start());
        return;
      }
      if (lexemes.isEmpty()) {
        keepsAll = ConnectionCommandParser.mayStartWith(lexeme);
      }
      if (keepsAll || lexemes.size() < LEADING_LEXEMES) {
        lexemes.add(lexeme);
      }
      if (lexeme.is("?")) {
        throw fault(
            lexeme, "Syntax error at \"?\"; on this port, write parameters as $1, $2 and so on");
      }
      if (lexeme.kind() == Lexeme.Kind.WORD
          && lexeme.text().startsWith("$")
          && PARAMETER.matcher(lexeme.text()).matches()) {
        Integer number = Ints.tryParse(lexeme.text().substring(1));
        if (number == null || number < 1 || number > MOST_PARAMETERS) {
          throw fault(lexeme, "Parameters run from $1 to $" + MOST_PARAMETERS);
        }
        placeholders.add(
            new Placeholder(
                number - 1, lexeme.start() - start, lexeme.end() - start, inQuantifier));
      }
      inQuantifier = afterQuantifier && lexeme.is("(");
      afterQuantifier = lexeme.is("ANY") || lexeme.is("ALL") || lexeme.is("SOME");
    }

    private StatementException fault(Lexeme place, String cause) {
      SqlParserPos position = new TextPositions(text).position(place.start());
      return new StatementException(position, cause);
    }

    void finish(int end) {
      if (!lexemes.isEmpty()) {
        statements.add(
            new ClientStatement(text, start, text.substring(start, end), lexemes, placeholders));
        lexemes = new ArrayList<>();
        placeholders = new ArrayList<>();
      }
      start = end + 1;
    }
  }
}
