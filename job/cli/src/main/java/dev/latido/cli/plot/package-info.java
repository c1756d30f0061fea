/** Self-contained HTML pages with plots. */
package dev.latido.cli.plot;
