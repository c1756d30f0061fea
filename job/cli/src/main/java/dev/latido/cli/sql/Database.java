package dev.latido.cli.sql;

import static java.util.Objects.requireNonNull;

import dev.latido.cli.CommandException;
import dev.latido.cli.local.TemporaryFolder;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.duckdb.DuckDBDriver;

/** An in-memory DuckDB with a view of each table, and the summaries. It downloads nothing. */
@API(status = API.Status.INTERNAL)
public final class Database implements AutoCloseable {
  /** Beyond this a query spills to a temporary folder. A statement may SET another. */
  private static final String MEMORY_LIMIT = "1400MB";

  /** Takes a query's answer. */
  public interface Reader<T> {
    T read(ResultSet rows) throws SQLException;
  }

  private final TemporaryFolder spill = TemporaryFolder.create();
  private final Connection connection;

  public Database(Tables tables) throws SQLException {
    Properties options = new Properties();
    options.putAll(
        Map.of(
            "autoinstall_known_extensions",
            "false",
            "autoload_known_extensions",
            "false",
            "memory_limit",
            MEMORY_LIMIT,
            "temp_directory",
            spill.path().resolve("spill").toString(),
            DuckDBDriver.JDBC_STREAM_RESULTS,
            "true"));
    Connection opened = null;
    try {
      opened = connect(options);
      define(opened, tables);
      connection = opened;
    } catch (SQLException | RuntimeException e) {
      if (opened != null) {
        opened.close();
      }
      spill.close();
      throw e;
    }
  }

  /** Loads DuckDB's native library, which takes most of the first query's time. */
  public static void load() throws SQLException {
    connect(new Properties()).close();
  }

  private static Connection connect(Properties options) throws SQLException {
    try {
      Connection connection = new DuckDBDriver().connect("jdbc:duckdb:", options);
      deleteUnpackedLibrary();
      return connection;
    } catch (LinkageError e) {
      throw new SQLException(
          "DuckDB does not run on this system: " + CommandException.deepestMessage(e), e);
    }
  }

  /** The driver deletes its 60 MB only at an exit in good order. Linux lets it go once loaded. */
  private static void deleteUnpackedLibrary() {
    try (Stream<String> mapped = Files.lines(Path.of("/proc/self/maps"))) {
      mapped
          .filter(line -> line.matches(".*/libduckdb_java\\d+\\.so"))
          .findAny()
          .ifPresent(line -> new File(line.substring(line.indexOf('/'))).delete());
    } catch (IOException | UncheckedIOException e) {
      // On another system the driver's own way has to do.
    }
  }

  private static void define(Connection connection, Tables tables) throws SQLException {
    StringBuilder sql =
        new StringBuilder("SET parquet_metadata_cache = true; CREATE SCHEMA stored;");
    sql.append("SET TimeZone = %s;".formatted(SqlText.literal(tables.zone().getId())));
    sql.append(
        "CREATE MACRO day_of(t) AS %s; CREATE MACRO is_night(t) AS %s;"
            .formatted(tables.dayOf(), tables.isNight()));
    tables
        .queries()
        .forEach(
            (name, query) ->
                sql.append(
                    "CREATE VIEW stored.%1$s AS %2$s; CREATE VIEW %1$s AS FROM stored.%1$s;"
                        .formatted(SqlText.name(name), query)));
    try (InputStream views = requireNonNull(Database.class.getResourceAsStream("views.sql"));
        Statement statement = connection.createStatement()) {
      statement.execute(sql + new String(views.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs one or more statements. Empty if the last has no rows to give. */
  public <T> Optional<T> query(String sql, List<?> parameters, Reader<T> reader)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.size(); i++) {
        statement.setObject(i + 1, parameters.get(i));
      }
      if (!statement.execute()) {
        return Optional.empty();
      }
      try (ResultSet rows = statement.getResultSet()) {
        return Optional.of(reader.read(rows));
      }
    }
  }

  /** Whether a query failed because a merge or an erasure replaced a file under it. */
  public static boolean lostAFile(SQLException failure) {
    return String.valueOf(failure.getMessage())
        .matches("(?s).*IO Error: (No files found|Cannot open file).*");
  }

  @Override
  public void close() throws SQLException {
    connection.close();
    spill.close();
  }
}
