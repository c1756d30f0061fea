/** The tree of all settings, and where their values come from. */
package dev.latido.pipeline.settings;
