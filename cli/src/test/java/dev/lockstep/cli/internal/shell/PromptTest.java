package dev.lockstep.cli.internal.shell;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasItems;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.cli.internal.terminal.ProgressBar;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.session.internal.Session;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser.ParseContext;
import org.junit.jupiter.api.Test;

/** Checks what the line editor is told: when input is complete, and how words can go on. */
class PromptTest {
  private final SqlLineParser parser = new SqlLineParser(() -> Dialect.STANDARD);
  private final Session session = Session.open(Map.of("directory", "../examples"));

  /** Returns the candidates where the text has a caret. */
  private Set<String> complete(String text) {
    int cursor = text.indexOf('^');
    ParsedLine line = parser.parse(text.replace("^", ""), cursor, ParseContext.COMPLETE);
    return new SqlCompleter(() -> session)
        .candidates(line.line(), text.substring(0, cursor - line.wordCursor()), line.word());
  }

  @Test
  void completesWhatFitsThePlace() {
    assertThat(complete("select * from tr^"), contains("meters", "quotes", "trades", "weather"));
    assertThat(complete("SELECT t.p^ FROM trades t"), contains("price", "size", "sym", "ts"));
    assertThat(complete("SELECT avg(vol^"), hasItem("voltage"));
    assertThat(complete("select * from trades left as^"), hasItems("asof", "price"));
    assertThat(complete("SEL^"), hasItem("SELECT"));
    assertThat(complete(".fo^"), hasItem("format"));
    assertThat(complete(".timer ^"), contains("off", "on"));
  }

  @Test
  void enterWaitsForASemicolon() {
    for (String open : new String[] {"SELECT 1", "SELECT ';", "SELECT 1 -- ;", "VALUES 1; /* ;"}) {
      assertThrows(EOFError.class, () -> parser.parse(open, 0, ParseContext.ACCEPT_LINE), open);
    }
    for (String done : new String[] {"", "SELECT\n1; -- done", ".help", "exit"}) {
      assertEquals(done, parser.parse(done, 0, ParseContext.ACCEPT_LINE).line());
    }
  }

  @Test
  void theBarShowsAShareOnlyIfItIsKnown() {
    assertEquals(
        "[###############               ] 50%  1,234 rows read, 2 s",
        ProgressBar.line(0.5, 1234, Duration.ofSeconds(2)));
    assertEquals("7 rows read, 1 s", ProgressBar.line(-1, 7, Duration.ofSeconds(1)));
  }
}
