/** Parquet files on any of Flink's file systems, with none of Hadoop's classes. */
package dev.latido.connectors.parquet;
