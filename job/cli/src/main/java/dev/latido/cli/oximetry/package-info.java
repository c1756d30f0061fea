/** The command that fits an SpO2 curve. */
package dev.latido.cli.oximetry;
