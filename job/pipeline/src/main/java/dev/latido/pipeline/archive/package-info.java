/** The job that keeps the results, as Parquet, in a folder of tables. */
package dev.latido.pipeline.archive;
