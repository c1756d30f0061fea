/** Simulated wearables, which pack those signals into chunks and send them. */
package dev.latido.simulator.device;
