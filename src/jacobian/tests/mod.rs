mod laws;
mod searches;
