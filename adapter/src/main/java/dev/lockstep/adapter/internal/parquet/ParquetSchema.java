package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.ColumnNames.MOST_COLUMNS;
import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.parquet.ParquetField.Form;
import dev.lockstep.adapter.internal.parquet.ParquetField.Meaning;
import dev.lockstep.adapter.internal.parquet.ParquetField.Physical;
import dev.lockstep.engine.Type;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;

/**
 * The columns of a Parquet file. The members of a struct are columns named {@code parent.member};
 * lists and maps are left out.
 */
final class ParquetSchema {
  private static final int DEEPEST_NESTING = 100;
  private static final int DECIMAL_DIGITS = 38;

  private final Iterator<SchemaElement> elements;
  private final List<ParquetField> fields = new ArrayList<>();
  private int leaves;

  ParquetSchema(List<SchemaElement> flattened) {
    elements = flattened.iterator();
    check(elements.hasNext(), "it has no schema");
    addChildren(elements.next(), "", 0, false, 0);
    check(!elements.hasNext(), "its schema has parts that belong nowhere");
    if (fields.size() > MOST_COLUMNS) {
      throw new MalformedFile("it has more than " + MOST_COLUMNS + " columns, the limit");
    }
    if (fields.isEmpty()) {
      throw new MalformedFile("it has no columns other than lists and maps, which cannot be read");
    }
  }

  List<ParquetField> fields() {
    List<String> names = ColumnNames.distinct(fields.stream().map(ParquetField::name).toList());
    List<ParquetField> named = new ArrayList<>();
    for (ParquetField field : fields) {
      String name = names.get(named.size());
      named.add(
          new ParquetField(
              name, field.leaf(), field.physical(), field.definedLevel(), field.meaning()));
    }
    return named;
  }

  int leaves() {
    return leaves;
  }

  private void addChildren(
      SchemaElement parent, String prefix, int parentLevel, boolean inList, int depth) {
    check(depth <= DEEPEST_NESTING, "its schema is nested too deeply");
    for (int child = 0; child < parent.getNum_children(); child++) {
      check(elements.hasNext(), "its schema ends too early");
      SchemaElement element = elements.next();
      FieldRepetitionType repetition = element.getRepetition_type();
      boolean repeated = inList || repetition == FieldRepetitionType.REPEATED;
      int level = parentLevel + (repetition == FieldRepetitionType.OPTIONAL ? 1 : 0);
      String name = prefix + element.getName();
      if (element.getNum_children() > 0 || !element.isSetType()) {
        addChildren(element, name + ".", level, repeated, depth + 1);
        continue;
      }
      if (!repeated) {
        fields.add(new ParquetField(name, leaves, physical(element), level, meaning(element)));
      }
      leaves++;
    }
  }

  private static Physical physical(SchemaElement element) {
    int length =
        switch (element.getType()) {
          case BOOLEAN, BYTE_ARRAY -> 0;
          case INT32, FLOAT -> 4;
          case INT64, DOUBLE -> 8;
          case INT96 -> 12;
          case FIXED_LEN_BYTE_ARRAY -> {
            check(element.getType_length() > 0, "a column of a fixed length has none");
            yield element.getType_length();
          }
        };
    return new Physical(element.getType(), length);
  }

  private static Meaning meaning(SchemaElement element) {
    LogicalType logical = element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
    return switch (element.getType()) {
      case BOOLEAN -> Meaning.of(Type.BOOLEAN);
      case FLOAT -> Meaning.of(Type.REAL);
      case DOUBLE -> Meaning.of(Type.DOUBLE);
      case INT96 -> Meaning.of(Type.timestamp(9));
      case INT32, INT64 -> isDecimal(element, logical) ? decimal(element) : whole(element, logical);
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
          isDecimal(element, logical) ? decimal(element) : bytes(element, logical);
    };
  }

  private static boolean isDecimal(SchemaElement element, LogicalType logical) {
    return logical.isSetDECIMAL() || element.getConverted_type() == ConvertedType.DECIMAL;
  }

  private static Meaning decimal(SchemaElement element) {
    LogicalType logical = element.getLogicalType();
    boolean annotated = logical != null && logical.isSetDECIMAL();
    int precision = annotated ? logical.getDECIMAL().getPrecision() : element.getPrecision();
    int scale = annotated ? logical.getDECIMAL().getScale() : element.getScale();
    check(precision > 0 && scale >= 0 && scale <= precision, "a decimal has impossible digits");
    if (scale > DECIMAL_DIGITS) {
      return Meaning.of(Type.BINARY);
    }
    // Wider columns seldom use their width; a value that does is refused when it is read.
    return Meaning.of(Type.decimal(Math.min(precision, DECIMAL_DIGITS), scale));
  }

  private static Meaning whole(SchemaElement element, LogicalType logical) {
    boolean wide = element.getType() == org.apache.parquet.format.Type.INT64;
    if (logical.isSetTIMESTAMP()) {
      Type type = Type.timestamp(digits(logical.getTIMESTAMP().getUnit()));
      return new Meaning(type, logical.getTIMESTAMP().isAdjustedToUTC ? Form.PLAIN : Form.LOCAL, 1);
    }
    if (logical.isSetTIME()) {
      return timeOfDay(digits(logical.getTIME().getUnit()));
    }
    if (logical.isSetINTEGER()) {
      int bits = wide ? 64 : Math.min(32, logical.getINTEGER().getBitWidth());
      return integer(bits, logical.getINTEGER().isSigned);
    }
    if (logical.isSetUNKNOWN()) {
      return new Meaning(Type.INTEGER, Form.UNTYPED, 1);
    }
    if (logical.isSetDATE()) {
      return Meaning.of(Type.DATE);
    }
    if (!element.isSetConverted_type()) {
      return integer(wide ? 64 : 32, true);
    }
    return switch (element.getConverted_type()) {
      case DATE -> Meaning.of(Type.DATE);
      case TIME_MILLIS -> timeOfDay(3);
      case TIME_MICROS -> timeOfDay(6);
      case TIMESTAMP_MILLIS -> Meaning.of(Type.timestamp(3));
      case TIMESTAMP_MICROS -> Meaning.of(Type.timestamp(6));
      case INT_8 -> integer(8, true);
      case INT_16 -> integer(16, true);
      case UINT_8 -> integer(8, false);
      case UINT_16 -> integer(16, false);
      case UINT_32, UINT_64 -> integer(wide ? 64 : 32, false);
      default -> integer(wide ? 64 : 32, true);
    };
  }

  private static Meaning integer(int bits, boolean signed) {
    Type type =
        switch (signed ? bits : 2 * bits) {
          case 8 -> Type.TINYINT;
          case 16 -> Type.SMALLINT;
          case 32 -> Type.INTEGER;
          case 128 -> Type.decimal(20, 0);
          default -> Type.BIGINT;
        };
    return new Meaning(type, signed || bits < 32 ? Form.PLAIN : Form.UNSIGNED, 1);
  }

  private static Meaning timeOfDay(int digits) {
    return new Meaning(Type.TIME, Form.PLAIN, digits == 3 ? 1_000_000 : digits == 6 ? 1000 : 1);
  }

  private static int digits(TimeUnit unit) {
    check(unit.isSetMILLIS() || unit.isSetMICROS() || unit.isSetNANOS(), "a time has no unit");
    return unit.isSetMILLIS() ? 3 : unit.isSetMICROS() ? 6 : 9;
  }

  private static Meaning bytes(SchemaElement element, LogicalType logical) {
    int length = physical(element).length();
    if (logical.isSetUUID() && length == 16) {
      return new Meaning(Type.TEXT, Form.UUID, 1);
    }
    if (logical.isSetFLOAT16() && length == 2) {
      return new Meaning(Type.REAL, Form.HALF_FLOAT, 1);
    }
    ConvertedType converted = element.getConverted_type();
    if (converted == ConvertedType.INTERVAL && length == StoredColumn.INTERVAL_BYTES) {
      return new Meaning(Type.BINARY, Form.INTERVAL, 1);
    }
    boolean text =
        logical.isSetSTRING()
            || logical.isSetENUM()
            || logical.isSetJSON()
            || converted == ConvertedType.UTF8
            || converted == ConvertedType.ENUM
            || converted == ConvertedType.JSON;
    return Meaning.of(text ? Type.TEXT : Type.BINARY);
  }
}
