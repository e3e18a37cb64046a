package dev.lockstep.adapter.internal.arrow;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;
import static org.apache.arrow.flatbuf.Type.Binary;
import static org.apache.arrow.flatbuf.Type.BinaryView;
import static org.apache.arrow.flatbuf.Type.Bool;
import static org.apache.arrow.flatbuf.Type.Date;
import static org.apache.arrow.flatbuf.Type.Decimal;
import static org.apache.arrow.flatbuf.Type.Duration;
import static org.apache.arrow.flatbuf.Type.FixedSizeBinary;
import static org.apache.arrow.flatbuf.Type.FixedSizeList;
import static org.apache.arrow.flatbuf.Type.FloatingPoint;
import static org.apache.arrow.flatbuf.Type.Int;
import static org.apache.arrow.flatbuf.Type.Interval;
import static org.apache.arrow.flatbuf.Type.LargeBinary;
import static org.apache.arrow.flatbuf.Type.LargeListView;
import static org.apache.arrow.flatbuf.Type.LargeUtf8;
import static org.apache.arrow.flatbuf.Type.ListView;
import static org.apache.arrow.flatbuf.Type.NONE;
import static org.apache.arrow.flatbuf.Type.Null;
import static org.apache.arrow.flatbuf.Type.RunEndEncoded;
import static org.apache.arrow.flatbuf.Type.Struct_;
import static org.apache.arrow.flatbuf.Type.Time;
import static org.apache.arrow.flatbuf.Type.Timestamp;
import static org.apache.arrow.flatbuf.Type.Union;
import static org.apache.arrow.flatbuf.Type.Utf8;
import static org.apache.arrow.flatbuf.Type.Utf8View;

import com.google.common.base.Strings;
import com.google.flatbuffers.Table;
import dev.lockstep.adapter.internal.arrow.ArrowField.Layout;
import dev.lockstep.adapter.internal.arrow.ArrowField.Slot;
import dev.lockstep.adapter.internal.arrow.ArrowField.Storage;
import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Interval;
import org.apache.arrow.flatbuf.IntervalUnit;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;
import org.jspecify.annotations.Nullable;

/**
 * The columns of an Arrow file. The members of a struct are columns named {@code parent.member};
 * lists, maps, unions and runs are left out.
 */
final class ArrowSchema {
  private static final int DEEPEST_NESTING = 100;
  private static final int DECIMAL_DIGITS = 38;

  private final List<ArrowField> fields = new ArrayList<>();
  private int nodes;
  private int buffers;
  private int views;

  private ArrowSchema() {}

  static List<ArrowField> fields(Schema schema) {
    if (schema.endianness() != Endianness.Little) {
      throw new MalformedFile("it is big-endian, which is not supported");
    }
    ArrowSchema walk = new ArrowSchema();
    for (int i = 0; i < schema.fieldsLength(); i++) {
      walk.add(schema.fields(i), "", List.of(), true, 0);
    }
    List<String> names = ColumnNames.distinct(walk.fields.stream().map(ArrowField::name).toList());
    List<ArrowField> named = new ArrayList<>();
    for (ArrowField field : walk.fields) {
      named.add(
          new ArrowField(
              names.get(named.size()),
              field.slot(),
              field.structs(),
              field.storage(),
              field.dictionary()));
    }
    return named;
  }

  private void add(Field field, String prefix, List<Slot> structs, boolean single, int depth) {
    check(depth <= DEEPEST_NESTING, "its schema is nested too deeply");
    if (nodes >= ColumnNames.MOST_COLUMNS) {
      throw new MalformedFile(
          "it has more than " + ColumnNames.MOST_COLUMNS + " columns, the limit");
    }
    Slot slot = new Slot(nodes++, buffers, views);
    String name = prefix + Objects.requireNonNullElse(field.name(), "");
    Storage storage = storage(field);
    DictionaryEncoding dictionary = field.dictionary();
    if (storage != null && single) {
      Int indexes = dictionary == null ? null : dictionary.indexType();
      Storage indexStorage =
          indexes == null ? new Storage(Type.INTEGER, Layout.SIGNED, 4) : integer(indexes);
      fields.add(
          new ArrowField(
              name,
              slot,
              structs,
              storage,
              dictionary == null ? null : new ArrowField.Encoding(dictionary.id(), indexStorage)));
    }
    if (dictionary != null) {
      buffers += 2;
      return;
    }
    buffers += buffers(field, storage);
    views += storage != null && storage.layout() == Layout.VIEWS ? 1 : 0;
    List<Slot> inner = Stream.concat(structs.stream(), Stream.of(slot)).toList();
    for (int i = 0; i < field.childrenLength(); i++) {
      add(field.children(i), name + ".", inner, single && field.typeType() == Struct_, depth + 1);
    }
  }

  private static int buffers(Field field, @Nullable Storage storage) {
    return switch (field.typeType()) {
      case Null, RunEndEncoded -> 0;
      case Struct_, FixedSizeList -> 1;
      case Union -> typeOf(field, new Union()).mode() == UnionMode.Dense ? 2 : 1;
      case ListView, LargeListView -> 3;
      default -> storage != null && storage.layout() == Layout.OFFSETS ? 3 : 2;
    };
  }

  private static @Nullable Storage storage(Field field) {
    check(
        field.typeType() > NONE && field.typeType() <= LargeListView,
        "a column has a type that is not known");
    return switch (field.typeType()) {
      case Null -> new Storage(Type.INTEGER, Layout.NOTHING, 0);
      case Bool -> new Storage(Type.BOOLEAN, Layout.BITS, 0);
      case Int -> integer(typeOf(field, new Int()));
      case FloatingPoint -> {
        int precision = typeOf(field, new FloatingPoint()).precision();
        yield new Storage(
            precision == Precision.DOUBLE ? Type.DOUBLE : Type.REAL,
            Layout.FLOATING,
            precision == Precision.DOUBLE ? 8 : precision == Precision.SINGLE ? 4 : 2);
      }
      case Decimal -> decimal(typeOf(field, new Decimal()));
      case Utf8 -> new Storage(Type.TEXT, Layout.OFFSETS, 4);
      case LargeUtf8 -> new Storage(Type.TEXT, Layout.OFFSETS, 8);
      case Utf8View -> new Storage(Type.TEXT, Layout.VIEWS, 16);
      case Binary -> new Storage(Type.BINARY, Layout.OFFSETS, 4);
      case LargeBinary -> new Storage(Type.BINARY, Layout.OFFSETS, 8);
      case BinaryView -> new Storage(Type.BINARY, Layout.VIEWS, 16);
      case FixedSizeBinary -> {
        int width = typeOf(field, new FixedSizeBinary()).byteWidth();
        check(width >= 0, "a column has a negative width");
        yield new Storage(Type.BINARY, Layout.FIXED, width);
      }
      default -> temporal(field);
    };
  }

  private static @Nullable Storage temporal(Field field) {
    switch (field.typeType()) {
      case Date -> {
        boolean days = typeOf(field, new Date()).unit() == DateUnit.DAY;
        return new Storage(Type.DATE, days ? Layout.SIGNED : Layout.DATE_MILLIS, days ? 4 : 8);
      }
      case Time -> {
        int digits = digits(typeOf(field, new Time()).unit());
        return new Storage(
            Type.TIME, Layout.SIGNED, digits > 3 ? 8 : 4, Timestamps.nanosPerTick(digits), false);
      }
      case Timestamp -> {
        Timestamp type = typeOf(field, new Timestamp());
        int digits = digits(type.unit());
        return new Storage(
            Type.timestamp(Math.max(3, digits)),
            Layout.SIGNED,
            8,
            digits == 0 ? 1000 : 1,
            Strings.isNullOrEmpty(type.timezone()));
      }
      case Duration -> {
        int digits = digits(typeOf(field, new Duration()).unit());
        return new Storage(Type.DURATION, Layout.SIGNED, 8, Timestamps.nanosPerTick(digits), false);
      }
      case Interval -> {
        short unit = typeOf(field, new Interval()).unit();
        return unit == IntervalUnit.YEAR_MONTH
            ? new Storage(Type.MONTHS, Layout.SIGNED, 4)
            : new Storage(Type.DURATION, Layout.INTERVAL, unit == IntervalUnit.DAY_TIME ? 8 : 16);
      }
      default -> {
        return null;
      }
    }
  }

  private static Storage integer(Int type) {
    int bits = type.bitWidth();
    check(
        bits == 8 || bits == 16 || bits == 32 || bits == 64, "an integer has an impossible width");
    Type wide =
        switch (type.isSigned() ? bits : 2 * bits) {
          case 8 -> Type.TINYINT;
          case 16 -> Type.SMALLINT;
          case 32 -> Type.INTEGER;
          case 64 -> Type.BIGINT;
          default -> Type.decimal(20, 0);
        };
    return new Storage(wide, type.isSigned() ? Layout.SIGNED : Layout.UNSIGNED, bits / 8);
  }

  private static Storage decimal(Decimal type) {
    int bits = type.bitWidth();
    check(
        Integer.bitCount(bits) == 1 && bits >= 32 && bits <= 256 && type.precision() > 0,
        "a decimal has impossible digits");
    int precision = Math.min(type.precision(), DECIMAL_DIGITS);
    return type.scale() < 0 || type.scale() > precision
        ? new Storage(Type.BINARY, Layout.FIXED, bits / 8)
        : new Storage(Type.decimal(precision, type.scale()), Layout.DECIMAL, bits / 8);
  }

  private static int digits(short unit) {
    check(unit >= TimeUnit.SECOND && unit <= TimeUnit.NANOSECOND, "a time has no unit");
    return 3 * unit;
  }

  private static <T extends Table> T typeOf(Field field, T type) {
    check(field.type(type) != null, "a column has no type");
    return type;
  }
}
