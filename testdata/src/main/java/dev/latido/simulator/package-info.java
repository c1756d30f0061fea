/** Simulated patients whose true beats and vitals are known. */
package dev.latido.simulator;
