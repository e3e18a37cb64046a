package dev.lockstep.session.internal.catalog;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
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

/** A table macro that takes any number of strings. */
final class TextTableMacro extends SqlUserDefinedTableMacro {
  private final TableMacro macro;

  TextTableMacro(String name, Function<List<String>, TranslatableTable> opener) {
    this(new SqlIdentifier(name, SqlParserPos.ZERO), new Macro(opener));
  }

  private TextTableMacro(SqlIdentifier name, TableMacro macro) {
    super(name, SqlKind.OTHER_FUNCTION, ReturnTypes.CURSOR, null, null, macro);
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
    return macro.apply(
        IntStream.range(0, binding.getOperandCount())
            .mapToObj(operand -> binding.getOperandLiteralValue(operand, String.class))
            .toList());
  }

  private record Macro(Function<List<String>, TranslatableTable> opener) implements TableMacro {
    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }

    @Override
    public TranslatableTable apply(List<? extends @Nullable Object> arguments) {
      return opener.apply(arguments.stream().map(String::valueOf).toList());
    }
  }
}
