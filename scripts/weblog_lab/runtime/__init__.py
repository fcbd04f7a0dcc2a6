"""What the commands share: the jars, the JVM, the kernel, datasets and running notebooks."""
