/** JMH benchmarks of single stages, and the textbook versions that they are set against. */
package dev.latido.benchmarks;
