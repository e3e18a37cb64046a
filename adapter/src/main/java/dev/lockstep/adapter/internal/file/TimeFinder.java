package dev.lockstep.adapter.internal.file;

import com.google.common.collect.Lists;
import dev.lockstep.adapter.internal.file.TimeRecipe.Part;
import dev.lockstep.adapter.internal.file.TimeRecipe.Role;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.WrittenZones;
import dev.lockstep.adapter.internal.text.DateOrder;
import dev.lockstep.adapter.internal.text.EpochNumbers;
import dev.lockstep.adapter.internal.text.TimeNames;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.engine.internal.time.WallClock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns from which to make the time of a table that has no TIMESTAMP. Their names and
 * types propose recipes, and the first that works on the table's first and last rows is taken.
 */
final class TimeFinder {
  private static final int SAMPLE_ROWS = 8192;
  private static final List<Role> CALENDAR =
      List.of(Role.YEAR, Role.MONTH, Role.DAY, Role.HOUR, Role.MINUTE, Role.SECOND);
  private static final Map<Role, Pattern> NAMES =
      Map.of(
          Role.YEAR, name("year|yyyy|yy|yr|y|jahr|annee|a_o|ano|anno"),
          Role.MONTH, name("month|mon|mo|mm|mth|m|monat|mois|mes|mese"),
          Role.DAY, name("day|dd|dy|da|d|day_?of_?month|tag|jour|dia|giorno"),
          Role.DAY_OF_YEAR, name("doy|day_?of_?year|yday|jday|julian_?day"),
          Role.HOUR, name("hour|hh|hr|h|stunde|heure|hora|ora"),
          Role.MINUTE, name("minute|min|mm|mi|mn|minuto"),
          Role.SECOND, name("second|sec|ss|s|sekunde"));

  /** As in 2024013123, which is more likely an hour of 2024 than a second of 2034. */
  private static final Pattern DIGITS_OF_HOUR =
      Pattern.compile("(19[7-9]|20\\d)\\d(0[1-9]|1[0-2])[0-3]\\d[0-2]\\d");

  /** The date or the time of the row itself, as opposed to that of a birth or an expiry. */
  private static final Pattern NAMES_THE_ROW = name("date|day|time|datetime|timestamp|ts");

  /** Each try reads some rows. */
  private static final int MOST_TRIES = 4;

  private final FileTableSchema schema;
  private final List<Column> columns;
  private final List<? extends DataFile> files;
  private final FileOptions options;
  private final ZoneId zone;
  private final boolean named;

  /** The columns that may give a part. */
  private final List<Integer> offered;

  private final List<List<Part>> proposals = new ArrayList<>();

  private TimeFinder(
      FileTableSchema schema, List<? extends DataFile> files, FileOptions options, ZoneId zone) {
    this.schema = schema;
    this.columns = schema.columns();
    this.files = files.stream().filter(file -> file.pieces() > 0).toList();
    this.options = options;
    this.zone = zone;
    this.named = !schema.timeParts().isEmpty();
    this.offered = named ? schema.timeParts() : IntStream.range(0, columns.size()).boxed().toList();
  }

  /**
   * Returns the recipe for a table's time, or null if it has a time column or nothing gives one.
   */
  static @Nullable TimeRecipe find(
      FileTableSchema schema, List<? extends DataFile> files, FileOptions options, ZoneId zone) {
    boolean taken =
        schema.columns().stream()
            .anyMatch(column -> column.name().equalsIgnoreCase(TimeRecipe.COLUMN));
    TimeFinder finder = new TimeFinder(schema, files, options, zone);
    return taken
        ? null
        : schema.timeColumn() < 0 ? finder.find() : finder.addClock(schema.timeColumn());
  }

  /**
   * Spreadsheets and pandas store a date as its midnight, which is not the time of a row with a
   * clock.
   */
  private @Nullable TimeRecipe addClock(int date) {
    int clock = date + 1;
    if (named
        || files.isEmpty()
        || clock == columns.size()
        || kind(clock) != Kind.TIME
        || !TimeNames.suggestsDate(name(date))
        || !TimeNames.suggestsClock(name(clock))) {
      return null;
    }
    try {
      TimeRecipe recipe = tryOut(List.of(part(Role.DATE, date), part(Role.CLOCK, clock)));
      ZoneId local = files.get(0).localZone(date);
      if (recipe == null || !recipe.zone().equals(local)) {
        return null;
      }
      Vector days = sample(files.get(0), 0, recipe).column(0);
      WallClock wall = new WallClock(columns.get(date).type().precision(), recipe.zone());
      return IntStream.range(0, days.size())
              .allMatch(row -> !(days.get(row) instanceof Long time) || wall.nanoOfDay(time) == 0)
          ? recipe
          : null;
    } catch (LockstepException e) {
      return null;
    }
  }

  private @Nullable TimeRecipe find() {
    List<Integer> dates = dates();
    dates.forEach(date -> proposeClocks(List.of(part(Role.DATE, date)), date));
    proposeMoments();
    proposeCalendar();
    // A date whose clock cannot be read would put all its rows at midnight.
    dates.stream()
        .filter(date -> clocksOf(date).stream().noneMatch(clock -> Math.abs(clock - date) == 1))
        .forEach(date -> proposals.add(List.of(part(Role.DATE, date))));
    if (named) {
      if (offered.size() <= CALENDAR.size()) {
        proposals.add(
            IntStream.range(0, offered.size())
                .mapToObj(i -> part(CALENDAR.get(i), offered.get(i)))
                .toList());
      }
      proposals.removeIf(
          parts ->
              parts.size() != offered.size() || parts.get(parts.size() - 1).role() == Role.YEAR);
    }
    LockstepException firstFault = null;
    for (List<Part> parts : proposals) {
      try {
        TimeRecipe recipe = tryOut(parts);
        if (recipe != null) {
          return recipe;
        }
      } catch (LockstepException e) {
        firstFault = firstFault == null ? e : firstFault;
      }
    }
    if (!named) {
      return null;
    }
    throw firstFault != null
        ? firstFault
        : new LockstepException(
            Code.INVALID_STATEMENT,
            "The time_column of %s must name a time, a date and a time of day, or a year, a month and so on, not %s"
                .formatted(
                    schema.place(),
                    offered.stream()
                        .map(
                            column -> Values.quote(name(column)) + " " + columns.get(column).type())
                        .collect(Collectors.joining(", "))));
  }

  /** Returns the columns that may be dates, the likeliest first. */
  private List<Integer> dates() {
    return offered.stream()
        .filter(
            column ->
                kind(column) == Kind.DATE
                    || (kind(column) == Kind.TIMESTAMP && named)
                    || (isDigits(column)
                        && (named
                            ? column.equals(offered.get(0))
                            : TimeNames.suggestsDate(name(column))
                                || TimeNames.suggestsTime(name(column)))))
        .sorted(
            Comparator.comparing((Integer column) -> column >= schema.storedWidth())
                .thenComparing(
                    column -> !NAMES_THE_ROW.matcher(TimeNames.words(name(column))).matches())
                .thenComparing(column -> kind(column) != Kind.DATE))
        .limit(MOST_TRIES)
        .toList();
  }

  /** Returns the columns that may hold the time of day for a date, the nearest first. */
  private List<Integer> clocksOf(int date) {
    return offered.stream()
        .filter(column -> column != date && (kind(column) == Kind.TIME || isDigits(column)))
        .filter(
            column ->
                named
                    || (kind(column) == Kind.TIME
                        && column == date + 1
                        && !TimeNames.suggestsAmount(name(column)))
                    || (TimeNames.suggestsClock(name(column))
                        && !TimeNames.suggestsDate(name(column))
                        && (kind(column) == Kind.TIME
                            || Math.abs(column - date) == 1
                            || NAMES_THE_ROW.matcher(TimeNames.words(name(column))).matches()))
                    || (TimeNames.suggestsClock(name(column)) && column == date + 1))
        .sorted(Comparator.comparing(column -> Math.abs(2 * (column - date) - 1)))
        .limit(MOST_TRIES)
        .toList();
  }

  /**
   * Proposes each way to add a time of day to the parts of a date, whose last is a given column.
   */
  private void proposeClocks(List<Part> date, int last) {
    List<Part> fields = new ArrayList<>(date);
    for (Role role : List.of(Role.HOUR, Role.MINUTE, Role.SECOND)) {
      // Only next to the hour is "min" a minute rather than a minimum.
      int after = fields.get(fields.size() - 1).index();
      Integer column = find(role, fields);
      if (column == null
          || (role != Role.HOUR && !named && name(column).length() < 6 && column != after + 1)) {
        break;
      }
      fields.add(part(role, column));
    }
    for (int size = fields.size(); size > date.size(); size--) {
      proposals.add(fields.subList(0, size));
    }
    for (int clock : clocksOf(last)) {
      List<Role> roles =
          kind(clock) == Kind.TIME
              ? List.of(Role.CLOCK)
              : List.of(Role.CLOCK, Role.HOUR, Role.HOUR_MINUTE, Role.HOUR_MINUTE_SECOND)
                  .subList(kind(clock) == Kind.TEXT ? 0 : 1, 4);
      if (date.stream().noneMatch(part -> part.index() == clock)) {
        roles.forEach(
            role ->
                proposals.add(Stream.concat(date.stream(), Stream.of(part(role, clock))).toList()));
      }
    }
  }

  private void proposeMoments() {
    offered.stream()
        .filter(
            column ->
                named
                    || TimeNames.allowsTime(name(column))
                    || TimeNames.suggestsDate(name(column))
                    || name(column).equals("column0"))
        // Feeds give the time of the event beside those at which it was sent and received.
        .sorted(Comparator.comparing(column -> !TimeNames.words(name(column)).contains("event")))
        .limit(MOST_TRIES)
        .forEach(
            column -> {
              if (isDigits(column) || kind(column) == Kind.DECIMAL || kind(column) == Kind.DOUBLE) {
                proposals.add(List.of(part(Role.EPOCH, column)));
              }
              if (kind(column) == Kind.TEXT) {
                proposals.add(List.of(part(Role.MOMENT, column)));
              }
            });
  }

  private void proposeCalendar() {
    for (List<Role> roles :
        List.of(
            CALENDAR.subList(0, 3), List.of(Role.YEAR, Role.DAY_OF_YEAR), CALENDAR.subList(0, 2))) {
      List<Part> date = new ArrayList<>();
      for (Role role : roles) {
        Integer column = find(role, date);
        if (column != null) {
          date.add(part(role, column));
        }
      }
      // Single letters are only taken side by side.
      boolean plain =
          date.stream().allMatch(part -> part.column().name().length() > 1)
              || (date.size() == 3 && date.get(2).index() == date.get(0).index() + 2);
      if (date.size() == roles.size() && plain) {
        if (!roles.equals(CALENDAR.subList(0, 2))) {
          proposeClocks(date, date.get(date.size() - 1).index());
        }
        // The month of a row that has a date is not its time.
        if (roles.size() == 3 || offered.stream().noneMatch(column -> kind(column) == Kind.DATE)) {
          proposals.add(date);
        }
        return;
      }
    }
  }

  /** Returns the first column that is named for a role and not used yet. */
  private @Nullable Integer find(Role role, List<Part> used) {
    Pattern pattern = Objects.requireNonNull(NAMES.get(role));
    return offered.stream()
        .filter(
            column ->
                (isDigits(column) || kind(column) == Kind.DOUBLE)
                    && used.stream().noneMatch(part -> part.index() == column))
        .filter(column -> pattern.matcher(TimeNames.words(name(column))).matches())
        .findFirst()
        .orElse(null);
  }

  /**
   * Returns the recipe of some parts with the digits that it needs, or null if it is a poor guess.
   */
  private @Nullable TimeRecipe tryOut(List<Part> parts) {
    String order = options.choice("date_order", "dmy", "mdy", "ymd");
    // The clock's heading is the likelier to name the zone.
    String headings =
        Lists.reverse(parts).stream()
            .map(part -> part.column().name())
            .collect(Collectors.joining(" "));
    TimeRecipe recipe =
        new TimeRecipe(
            List.copyOf(parts),
            Type.timestamp(6),
            WrittenZones.ofColumn(headings, options, zone),
            order == null ? null : DateOrder.valueOf(order.toUpperCase(Locale.ROOT)),
            parts.get(0).role() == Role.EPOCH ? options.epochDigits() : -1,
            options);
    if (parts.size() == 1 && kind(parts.get(0).index()) == Kind.DATE) {
      return recipe;
    }
    if (files.isEmpty()) {
      return named || parts.stream().noneMatch(part -> kind(part.index()) == Kind.TEXT)
          ? recipe
          : null;
    }
    DataFile last = files.get(files.size() - 1);
    List<Batch> samples =
        List.of(
            sample(files.get(0), 0, recipe),
            sample(last, last.isSeekable() ? last.pieces() - 1 : 0, recipe));
    // Nanoseconds are taken only where there are some, since they do not reach far.
    boolean counted =
        parts.get(0).role() == Role.EPOCH
            && samples.stream()
                .anyMatch(
                    rows ->
                        rows.column(0).get(0) instanceof Number count
                            && EpochNumbers.digits(count.doubleValue()) == 9);
    try {
      return check(
          counted || recipe.epochDigits() == 9 ? recipe.with(Type.timestamp(9)) : recipe, samples);
    } catch (LockstepException e) {
      return check(recipe.with(Type.timestamp(9)), samples);
    }
  }

  private @Nullable TimeRecipe check(TimeRecipe recipe, List<Batch> samples) {
    Part first = recipe.parts().get(0);
    boolean any = false;
    boolean ascends = true;
    for (Batch rows : samples) {
      DataFile file = files.get(rows == samples.get(0) ? 0 : files.size() - 1);
      LongVector times =
          new TimeAssembler(recipe, file.stamp().path())
              .assemble(
                  IntStream.range(0, rows.width()).mapToObj(rows::column).toArray(Vector[]::new),
                  rows.size());
      for (int row = 0; row < times.size(); row++) {
        any |= !times.isNull(row);
        ascends &= row == 0 || times.values()[row - 1] <= times.values()[row];
      }
    }
    if (named) {
      return recipe;
    }
    if (first.role() == Role.EPOCH) {
      boolean hours =
          recipe.epochDigits() < 0
              && samples.stream()
                  .allMatch(
                      rows ->
                          IntStream.of(0, rows.size() - 1)
                              .allMatch(
                                  row ->
                                      DIGITS_OF_HOUR
                                          .matcher(String.valueOf(rows.column(0).get(row)))
                                          .matches()));
      // Without a name, only their order sets times apart from other large numbers.
      return any && !hours && (ascends || !first.column().name().equals("column0")) ? recipe : null;
    }
    return any ? recipe : null;
  }

  private static Batch sample(DataFile file, int piece, TimeRecipe recipe) {
    try (DataFile.Handle handle = file.open(recipe.columns(), SAMPLE_ROWS)) {
      return Objects.requireNonNull(handle.read(piece, new DecodeBuffers.Pool().borrow()).next());
    }
  }

  private Part part(Role role, int column) {
    return new Part(role, column, columns.get(column));
  }

  private String name(int column) {
    return columns.get(column).name();
  }

  private Kind kind(int column) {
    return columns.get(column).type().kind();
  }

  /** Digits with a leading zero are text. */
  private boolean isDigits(int column) {
    return EnumSet.of(Kind.TINYINT, Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT, Kind.TEXT)
        .contains(kind(column));
  }

  /** A repeated name has a number, and a heading may add a zone. */
  private static Pattern name(String spellings) {
    return Pattern.compile("(" + spellings + ")(_\\d|_utc|_gmt|_local)?_?");
  }
}
