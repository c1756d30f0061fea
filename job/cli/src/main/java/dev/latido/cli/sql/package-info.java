/** SQL over an archive or over the files of an analysis, with DuckDB. */
package dev.latido.cli.sql;
