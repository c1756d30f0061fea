/** Reading YAML, with errors that name the line. */
package dev.latido.pipeline.yaml;
