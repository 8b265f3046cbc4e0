//! A bounded list of warnings, so that a hostile file cannot flood a log.

const MOST: usize = 100;

#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings {
    kept: Vec<String>,
    dropped: usize,
}

impl Warnings {
    pub fn add(&mut self, message: impl Into<String>) {
        if self.kept.len() < MOST {
            self.kept.push(message.into());
        } else {
            self.dropped += 1;
        }
    }

    pub fn first(&self) -> Option<&str> {
        self.kept.first().map(String::as_str)
    }

    pub fn into_vec(mut self) -> Vec<String> {
        if self.dropped > 0 {
            self.kept.push(format!("{} more warnings are not shown", self.dropped));
        }
        self.kept
    }
}
