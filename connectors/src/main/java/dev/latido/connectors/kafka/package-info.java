/** Reading, writing and administering the Kafka topics, and the schema registry. */
package dev.latido.connectors.kafka;
