package dev.lockstep.xlsx.internal;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Spells the cells of one workbook. A date is a number there, which only its format sets apart. */
final class CellSpelling {
  private static final long MILLIS_PER_DAY = 86_400_000;
  private static final int SERIAL_DAY_OF_10000 = 2_958_466;

  /** Excel counts a 29 February 1900, so this start is right from March of that year on. */
  private static final LocalDate START = LocalDate.of(1899, 12, 30);

  private static final LocalDate MAC_START = LocalDate.of(1904, 1, 1);
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|am/pm");

  private final LocalDate start;
  private final Map<Integer, Shown> formats = new HashMap<>();

  /** What a format makes of a number. */
  private enum Shown {
    NUMBER,
    DATE,
    CLOCK,
    TIMESTAMP,
    ELAPSED
  }

  CellSpelling(boolean startsIn1904) {
    this.start = startsIn1904 ? MAC_START : START;
  }

  /** Returns a cell's value, or the last result of its formula; nothing if it has neither. */
  String spell(Cell cell) {
    Object value = cell.getValue();
    if (!(value instanceof BigDecimal number)) {
      return value == null ? "" : value.toString();
    }
    Integer id = cell.getDataFormatId();
    Shown shown =
        id == null
            ? Shown.NUMBER
            : formats.computeIfAbsent(id, unused -> shown(id, cell.getDataFormatString()));
    double days = number.doubleValue();
    if (shown == Shown.NUMBER || days < 0 || days >= SERIAL_DAY_OF_10000) {
      return Math.abs(number.scale()) > 20 || Math.abs(days) >= 1e19
          ? number.toString()
          : number.toPlainString();
    }
    long millis = Math.round(days * MILLIS_PER_DAY);
    String clock = CLOCK.format(LocalTime.ofNanoOfDay(millis % MILLIS_PER_DAY * 1_000_000));
    if (shown == Shown.ELAPSED) {
      return millis / 3_600_000 + clock.substring(2);
    }
    if (shown != Shown.DATE && millis < MILLIS_PER_DAY) {
      return clock;
    }
    long day = millis / MILLIS_PER_DAY;
    String date = start.plusDays(start.equals(START) && day < 61 ? day + 1 : day).toString();
    return shown == Shown.DATE && millis % MILLIS_PER_DAY == 0 ? date : date + " " + clock;
  }

  /** The formats below 164 are built in, and a workbook need not spell them out. */
  private static Shown shown(int id, @Nullable String format) {
    if ((id >= 14 && id <= 17) || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58)) {
      return Shown.DATE;
    }
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || id == 45 || id == 47) {
      return Shown.CLOCK;
    }
    if (id == 22 || id == 46) {
      return id == 22 ? Shown.TIMESTAMP : Shown.ELAPSED;
    }
    String codes =
        format == null ? "" : LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    if (codes.contains("[")) {
      return Shown.ELAPSED;
    }
    boolean clock = codes.contains("h") || codes.contains("s");
    boolean date = codes.contains("d") || codes.contains("y") || (codes.contains("m") && !clock);
    return date ? (clock ? Shown.TIMESTAMP : Shown.DATE) : clock ? Shown.CLOCK : Shown.NUMBER;
  }
}
