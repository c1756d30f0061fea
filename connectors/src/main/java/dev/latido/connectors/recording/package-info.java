/** Opening a recording of any format, and cutting it into chunks. */
package dev.latido.connectors.recording;
