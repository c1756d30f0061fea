/** Writing result files, and keeping users' text harmless in them. */
package dev.latido.connectors.result;
