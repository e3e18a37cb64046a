package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.dialect.internal.statement.FileClauses;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.TableMacro;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperandCountRange;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandCountRanges;
import org.apache.calcite.sql.validate.SqlUserDefinedTableMacro;
import org.jspecify.annotations.Nullable;

/** The table function that {@link FileClauses} makes of {@code read_csv} and its like. */
final class FileFunction extends SqlUserDefinedTableMacro {
  private final TableMacro macro;

  FileFunction(Binder binder) {
    this(new Macro(binder));
  }

  private FileFunction(TableMacro macro) {
    super(
        new SqlIdentifier(FileClauses.READ_FILE, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.CURSOR,
        null,
        null,
        macro);
    this.macro = macro;
  }

  @Override
  public SqlOperandCountRange getOperandCountRange() {
    return SqlOperandCountRanges.from(1);
  }

  @Override
  public boolean checkOperandTypes(SqlCallBinding binding, boolean throwOnFailure) {
    return true;
  }

  /** Calcite would pass on only as many arguments as the macro declares. */
  @Override
  public TranslatableTable getTable(SqlOperatorBinding binding) {
    String[] arguments = new String[binding.getOperandCount()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = Objects.requireNonNull(binding.getOperandLiteralValue(i, String.class));
    }
    return macro.apply(List.of(arguments));
  }

  private record Macro(Binder binder) implements TableMacro {
    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }

    @Override
    public TranslatableTable apply(List<? extends @Nullable Object> arguments) {
      Map<String, String> options = new HashMap<>();
      for (int i = 1; i + 1 < arguments.size(); i += 2) {
        options.put(String.valueOf(arguments.get(i)), String.valueOf(arguments.get(i + 1)));
      }
      return binder.file(String.valueOf(arguments.get(0)), options);
    }
  }
}
