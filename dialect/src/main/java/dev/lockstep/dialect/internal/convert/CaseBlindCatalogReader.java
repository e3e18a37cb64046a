package dev.lockstep.dialect.internal.convert;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rel.type.RelRecordType;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.jspecify.annotations.Nullable;

/** Finds tables and columns whatever their case, and the columns of a wide row through an index. */
final class CaseBlindCatalogReader extends CalciteCatalogReader {
  private static final CalciteConnectionConfig NAMES_IGNORE_CASE =
      CalciteConnectionConfig.DEFAULT.set(CalciteConnectionProperty.CASE_SENSITIVE, "false");

  /** The validator asks of every column, again and again, whether it is a function. */
  private final Set<List<String>> notFunctions = new HashSet<>();

  CaseBlindCatalogReader(CalciteSchema root, List<String> path, RelDataTypeFactory types) {
    super(root, new IndexingMatcher(), List.of(path, List.of()), types, NAMES_IGNORE_CASE);
  }

  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher matcher) {
    if (syntax != SqlSyntax.FUNCTION || notFunctions.contains(name.names)) {
      return;
    }
    int before = found.size();
    super.lookupOperatorOverloads(name, category, syntax, found, matcher);
    if (category == null && found.size() == before) {
      notFunctions.add(name.names);
    }
  }

  /** Calcite's matcher, which reads through a row's fields for each name, with an index added. */
  private static final class IndexingMatcher implements SqlNameMatcher {
    private static final SqlNameMatcher PLAIN = SqlNameMatchers.withCaseSensitive(false);
    private static final int MAX_UNINDEXED_FIELDS = 32;

    private final Map<RelDataType, Map<String, RelDataTypeField>> indexes = new IdentityHashMap<>();

    @Override
    public @Nullable RelDataTypeField field(RelDataType row, String name) {
      if (!(row instanceof RelRecordType) || row.getFieldCount() <= MAX_UNINDEXED_FIELDS) {
        return PLAIN.field(row, name);
      }
      RelDataTypeField field = indexes.computeIfAbsent(row, IndexingMatcher::index).get(name);
      return field != null ? field : PLAIN.field(row, name);
    }

    private static Map<String, RelDataTypeField> index(RelDataType row) {
      Map<String, RelDataTypeField> fields = new HashMap<>();
      Set<String> seen = PLAIN.createSet();
      for (RelDataTypeField field : row.getFieldList()) {
        if (seen.add(field.getName())) {
          fields.put(field.getName(), field);
        }
      }
      return fields;
    }

    @Override
    public boolean isCaseSensitive() {
      return false;
    }

    @Override
    public boolean matches(String string, String name) {
      return PLAIN.matches(string, name);
    }

    @Override
    public <K extends List<String>, V> @Nullable V get(
        Map<K, V> map, List<String> prefixNames, List<String> names) {
      return PLAIN.get(map, prefixNames, names);
    }

    @Override
    public String bestString() {
      return PLAIN.bestString();
    }

    @Override
    public int frequency(Iterable<String> names, String name) {
      return PLAIN.frequency(names, name);
    }

    @Override
    public Set<String> createSet() {
      return PLAIN.createSet();
    }
  }
}
