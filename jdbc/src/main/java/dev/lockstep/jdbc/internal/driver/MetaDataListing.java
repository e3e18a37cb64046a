package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the result of a {@code DatabaseMetaData} method, in the columns that JDBC fixes. */
final class MetaDataListing {
  private static final String TABLE = "TABLE_CAT TABLE_SCHEM TABLE_NAME ";
  private static final String TYPE = "TYPE_CAT TYPE_SCHEM TYPE_NAME ";
  private static final String PROCEDURE = "PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME ";
  private static final String FUNCTION = "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME ";
  private static final String GRANT = "GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE";
  private static final String ARGUMENT =
      "COLUMN_NAME COLUMN_TYPE DATA_TYPE TYPE_NAME PRECISION LENGTH SCALE RADIX NULLABLE REMARKS ";
  private static final String POSITION = "CHAR_OCTET_LENGTH ORDINAL_POSITION IS_NULLABLE ";
  private static final String SQL_TYPE = "SQL_DATA_TYPE SQL_DATETIME_SUB ";
  private static final String SCOPE = "SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE";
  private static final String ROW_COLUMNS =
      "SCOPE COLUMN_NAME DATA_TYPE TYPE_NAME COLUMN_SIZE BUFFER_LENGTH DECIMAL_DIGITS PSEUDO_COLUMN";
  private static final String FOREIGN_KEYS =
      "PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME"
          + " FKCOLUMN_NAME KEY_SEQ UPDATE_RULE DELETE_RULE FK_NAME PK_NAME DEFERRABILITY";

  private static final Map<String, String> LABELS =
      Map.ofEntries(
          Map.entry("getCatalogs", "TABLE_CAT"),
          Map.entry("getSchemas", "TABLE_SCHEM TABLE_CATALOG"),
          Map.entry("getTableTypes", "TABLE_TYPE"),
          Map.entry(
              "getTables",
              TABLE + "TABLE_TYPE REMARKS " + TYPE + "SELF_REFERENCING_COL_NAME REF_GENERATION"),
          Map.entry(
              "getColumns",
              TABLE
                  + "COLUMN_NAME DATA_TYPE TYPE_NAME COLUMN_SIZE BUFFER_LENGTH DECIMAL_DIGITS"
                  + " NUM_PREC_RADIX NULLABLE REMARKS COLUMN_DEF "
                  + (SQL_TYPE + POSITION + SCOPE)
                  + " IS_AUTOINCREMENT IS_GENERATEDCOLUMN"),
          Map.entry("getPrimaryKeys", TABLE + "COLUMN_NAME KEY_SEQ PK_NAME"),
          Map.entry(
              "getTypeInfo",
              "TYPE_NAME DATA_TYPE PRECISION LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE"
                  + " CASE_SENSITIVE SEARCHABLE UNSIGNED_ATTRIBUTE FIXED_PREC_SCALE AUTO_INCREMENT"
                  + " LOCAL_TYPE_NAME MINIMUM_SCALE MAXIMUM_SCALE "
                  + SQL_TYPE
                  + "NUM_PREC_RADIX"),
          Map.entry(
              "getIndexInfo",
              TABLE
                  + "NON_UNIQUE INDEX_QUALIFIER INDEX_NAME TYPE ORDINAL_POSITION COLUMN_NAME"
                  + " ASC_OR_DESC CARDINALITY PAGES FILTER_CONDITION"),
          Map.entry("getImportedKeys", FOREIGN_KEYS),
          Map.entry("getExportedKeys", FOREIGN_KEYS),
          Map.entry("getCrossReference", FOREIGN_KEYS),
          Map.entry("getBestRowIdentifier", ROW_COLUMNS),
          Map.entry("getVersionColumns", ROW_COLUMNS),
          Map.entry("getTablePrivileges", TABLE + GRANT),
          Map.entry("getColumnPrivileges", TABLE + "COLUMN_NAME " + GRANT),
          Map.entry(
              "getPseudoColumns",
              TABLE
                  + "COLUMN_NAME DATA_TYPE COLUMN_SIZE DECIMAL_DIGITS NUM_PREC_RADIX COLUMN_USAGE"
                  + " REMARKS CHAR_OCTET_LENGTH IS_NULLABLE"),
          Map.entry("getSuperTables", TABLE + "SUPERTABLE_NAME"),
          Map.entry("getSuperTypes", TYPE + "SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME"),
          Map.entry("getUDTs", TYPE + "CLASS_NAME DATA_TYPE REMARKS BASE_TYPE"),
          Map.entry(
              "getAttributes",
              TYPE
                  + "ATTR_NAME DATA_TYPE ATTR_TYPE_NAME ATTR_SIZE DECIMAL_DIGITS NUM_PREC_RADIX"
                  + " NULLABLE REMARKS ATTR_DEF "
                  + (SQL_TYPE + POSITION + SCOPE)),
          Map.entry(
              "getProcedures",
              PROCEDURE + "RESERVED1 RESERVED2 RESERVED3 REMARKS PROCEDURE_TYPE SPECIFIC_NAME"),
          Map.entry(
              "getProcedureColumns",
              PROCEDURE + ARGUMENT + "COLUMN_DEF " + SQL_TYPE + POSITION + "SPECIFIC_NAME"),
          Map.entry("getFunctions", FUNCTION + "REMARKS FUNCTION_TYPE SPECIFIC_NAME"),
          Map.entry("getFunctionColumns", FUNCTION + ARGUMENT + POSITION + "SPECIFIC_NAME"),
          Map.entry("getClientInfoProperties", "NAME MAX_LEN DEFAULT_VALUE DESCRIPTION"));

  private static final Set<String> NUMBERS =
      words(
          "DATA_TYPE COLUMN_SIZE BUFFER_LENGTH DECIMAL_DIGITS NUM_PREC_RADIX NULLABLE SQL_DATA_TYPE"
              + " SQL_DATETIME_SUB CHAR_OCTET_LENGTH ORDINAL_POSITION SOURCE_DATA_TYPE KEY_SEQ"
              + " PRECISION SEARCHABLE MINIMUM_SCALE MAXIMUM_SCALE TYPE CARDINALITY PAGES SCOPE"
              + " UPDATE_RULE DELETE_RULE DEFERRABILITY PSEUDO_COLUMN BASE_TYPE ATTR_SIZE LENGTH"
              + " SCALE RADIX COLUMN_TYPE PROCEDURE_TYPE FUNCTION_TYPE MAX_LEN");
  private static final Set<String> FLAGS =
      words("CASE_SENSITIVE UNSIGNED_ATTRIBUTE FIXED_PREC_SCALE AUTO_INCREMENT NON_UNIQUE");

  private final List<Column> columns = new ArrayList<>();
  private final BatchBuilder rows;

  MetaDataListing(String method) {
    for (String label : LABELS.getOrDefault(method, "").split(" ", -1)) {
      Type type =
          NUMBERS.contains(label) ? Type.INTEGER : FLAGS.contains(label) ? Type.BOOLEAN : Type.TEXT;
      columns.add(new Column(label, type));
    }
    rows = new BatchBuilder(columns.stream().map(Column::type).toList(), 16);
  }

  static Set<String> words(String text) {
    return Set.of(text.strip().split("\\s+", -1));
  }

  /** Adds a row, given as each label followed by its value; other columns are NULL. */
  void add(@Nullable Object... labelsAndValues) {
    for (int column = 0; column < columns.size(); column++) {
      Object value = null;
      for (int i = 0; i < labelsAndValues.length; i += 2) {
        if (columns.get(column).name().equals(labelsAndValues[i])) {
          value = labelsAndValues[i + 1];
        }
      }
      rows.column(column).add(value instanceof Boolean flag ? Long.valueOf(flag ? 1 : 0) : value);
    }
    rows.endRow();
  }

  StatementOutcome.Rows build() {
    List<Batch> batches = rows.size() == 0 ? List.of() : List.of(rows.build());
    return new StatementOutcome.Rows(columns, -1, BatchReader.of(batches));
  }
}
