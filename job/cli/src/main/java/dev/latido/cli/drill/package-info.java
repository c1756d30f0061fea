/** The fault drill, which disturbs a local cluster and compares its output. */
package dev.latido.cli.drill;
