package weblog.kernel.cell.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.SqlStatementSplitResult;
import org.apache.spark.sql.catalyst.parser.SqlStatementSplitter;
import scala.jdk.javaapi.CollectionConverters;
import weblog.session.spi.Sessions;

/**
 * A cell that starts with {@code %%sql} or {@code %sql}, and perhaps a variable's name. It becomes
 * Java, so that hints and marking treat it as they do {@code spark.sql}. The marker's {@code
 * javatext.py} knows the same form.
 */
public final class SqlCell {
  private static final Pattern FORM =
      Pattern.compile(
          """
          (?: \\s | //.* )*+ %%?sql\\b
          (?: \\h+ (?! (?i:select|with|from|values|create|show|describe|explain|begin) \\b )
              (?<variable>[A-Za-z_]\\w*) (?: \\h*<< | \\h*\\R ) )?
          (?<sql>(?s:.*?)) (?: \\R//.* )* \\s*""",
          Pattern.COMMENTS);

  // In a cast, the package's name is not hidden by a variable that is called weblog.
  private static final String CALL = "((" + SqlCell.class.getName() + ") null).sql(\"";

  private static final String ROW = Row.class.getName();

  private SqlCell() {}

  /** Returns the code of a cell, as Java if it is SQL. */
  public static String toJava(String cell) {
    Matcher form = FORM.matcher(cell);
    if (!form.matches()) {
      return cell;
    }
    String call = call(form.group("sql"));
    return Optional.ofNullable(form.group("variable"))
        .map(name -> "org.apache.spark.sql.Dataset<%s> %s = %s;\n%2$s".formatted(ROW, name, call))
        .orElse(call);
  }

  /** Returns the Java expression that runs some SQL. */
  public static String call(String sql) {
    return CALL + StringEscapeUtils.escapeJava(sql.strip().replaceFirst(";$", "")) + "\")";
  }

  /** Runs each statement of a text, and returns the result of the last. */
  public static Dataset<Row> sql(String text) {
    SparkSession spark = Sessions.current();
    SqlStatementSplitResult split = SqlStatementSplitter.split(text);
    List<String> statements = new ArrayList<>();
    CollectionConverters.asJava(split.completeStatements())
        .forEach(complete -> statements.add(complete.statement()));
    if (!split.partialStatement().isBlank() || statements.isEmpty()) {
      statements.add(split.partialStatement());
    }
    Dataset<Row> result = null;
    for (String statement : statements) {
      LastValue.show(result);
      RunningCell.current().startSql(statement);
      result = spark.sql(statement);
    }
    return result;
  }
}
