/** Running the job from recordings to result files. */
package dev.latido.cli.analyze;
