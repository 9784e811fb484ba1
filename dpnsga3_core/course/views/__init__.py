"""Each lesson's pictures and explorers, one file a lesson. The notebooks keep only the ideas."""
