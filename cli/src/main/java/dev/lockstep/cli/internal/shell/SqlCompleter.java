package dev.lockstep.cli.internal.shell;

import dev.lockstep.cli.internal.terminal.DisplayText;
import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.jdbc.internal.driver.DatabaseDescription;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.listing.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/**
 * Completes tables, the columns of the tables that the statement names, keywords, functions and
 * commands.
 */
final class SqlCompleter implements Completer {
  private static final String KEYWORDS =
      "ALL,ANALYZE,AND,AS,ASC,BETWEEN,BY,CASE,CAST,CREATE,CROSS,DATABASE,DATABASES,DESC,"
          + "DESCRIBE,DISTINCT,DROP,ELSE,END,EXCEPT,EXISTS,FIRST,FOLLOWING,FROM,FULL,GROUP,HAVING,"
          + "IGNORE,IN,INNER,INSERT,INTERSECT,INTERVAL,INTO,IS,JOIN,LAST,LEFT,LIKE,NOT,NULL,"
          + "NULLS,ON,OR,ORDER,OVER,PARTITION,PRECEDING,RANGE,READ_CSV,READ_PARQUET,RIGHT,SELECT,"
          + "TABLE,TABLES,THEN,TIES,TIMESTAMP,UNION,USING,VALUES,VIEW,WHEN,WHERE,WINDOW,"
          + "WITH,"
          + DatabaseDescription.constant("getSQLKeywords");

  /** With no table named yet, columns come from every table, unless there are more than this. */
  private static final int MOST_TABLES_OPENED = 20;

  private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");
  private static final Pattern BEFORE_TABLE =
      Pattern.compile("(?is).*\\b(FROM|JOIN|INTO|TABLE|DESCRIBE)\\s+(\\w+\\.)?");

  private final Supplier<Session> session;

  SqlCompleter(Supplier<Session> session) {
    this.session = session;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String before = line.line().substring(0, line.cursor() - line.wordCursor());
    for (String word : candidates(line.line(), before, line.word())) {
      candidates.add(new Candidate(word));
    }
  }

  /** Returns the words that fit after {@code before}; the line reader narrows them by prefix. */
  Set<String> candidates(String statement, String before, String typed) {
    Set<String> words = new TreeSet<>();
    if (before.stripLeading().startsWith(".")) {
      for (DotCommand command : DotCommand.values()) {
        if (before.strip().equals(".")) {
          words.add(command.word().substring(1));
        } else if (before.strip().equalsIgnoreCase(command.word())) {
          words.addAll(command.choices());
        }
      }
      return words;
    }
    List<TableName> tables = tables();
    boolean wantsTable = BEFORE_TABLE.matcher(before).matches();
    if (wantsTable || !before.endsWith(".")) {
      tables.forEach(table -> addName(words, table.name()));
    }
    if (!wantsTable) {
      addColumns(words, tables, statement.toLowerCase(Locale.ROOT));
    }
    if (!wantsTable && !before.endsWith(".") && !typed.isEmpty()) {
      boolean lower = Character.isLowerCase(typed.charAt(0));
      words.addAll(List.of((lower ? KEYWORDS.toLowerCase(Locale.ROOT) : KEYWORDS).split(",", -1)));
      for (FunctionDescription function : FunctionTable.descriptions()) {
        function.names().forEach(name -> words.add(lower ? name.toLowerCase(Locale.ROOT) : name));
      }
    }
    return words;
  }

  private List<TableName> tables() {
    try {
      return session.get().tables(session.get().schema());
    } catch (LockstepException e) {
      return List.of();
    }
  }

  private void addColumns(Set<String> words, List<TableName> tables, String statement) {
    Set<String> used = new TreeSet<>(List.of(statement.split("[^\\p{L}\\p{N}_]+", -1)));
    List<TableName> named = new ArrayList<>();
    for (TableName table : tables) {
      String name = table.name().toLowerCase(Locale.ROOT);
      if (used.contains(name) || statement.contains("`" + name + "`")) {
        named.add(table);
      }
    }
    for (TableName table :
        named.isEmpty() && tables.size() <= MOST_TABLES_OPENED ? tables : named) {
      columns(table).forEach(column -> addName(words, column.name()));
    }
  }

  private List<Column> columns(TableName table) {
    try {
      return session.get().describe(table).columns();
    } catch (LockstepException e) {
      // Running the statement will say what is wrong with the table.
      return List.of();
    }
  }

  private static void addName(Set<String> words, String name) {
    if (PLAIN_NAME.matcher(name).matches()) {
      words.add(name);
    } else if (DisplayText.escape(name).equals(name)) {
      words.add("`" + name.replace("`", "``") + "`");
    }
  }
}
