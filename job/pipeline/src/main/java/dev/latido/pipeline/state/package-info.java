/** The bases of the versioned serializers. */
package dev.latido.pipeline.state;
