/** A broker and Flink inside this process, and the folder that they keep data in. */
package dev.latido.cli.local;
