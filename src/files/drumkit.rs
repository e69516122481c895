//! Reads a Hydrogen kit's `drumkit.xml`, which says whose layer each file beside it is.

use std::collections::HashMap;
use std::path::Path;

use roxmltree::{Document, Node};

use super::disk::{name_of, read_at_most};
use super::encoding::decode_any_text;

const FILE_NAME: &str = "drumkit.xml";
const MOST_BYTES: usize = 4 << 20;
const LONGEST_NAME: usize = 128;

#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    pub instrument: String,
    /// The instrument has this place in the kit.
    pub place: usize,
    /// The layer plays up to this velocity, from 0 to 1.
    pub top_velocity: f32,
}

/// The layers are kept by their files' names, in lower case.
#[derive(Default)]
pub struct Drumkit(HashMap<String, Layer>);

impl Drumkit {
    /// A kit that is missing or damaged lists nothing, and its files go by their names.
    pub fn in_folder(folder: &Path) -> Self {
        let bytes = read_at_most(&folder.join(FILE_NAME), MOST_BYTES).ok();
        bytes
            .and_then(|bytes| Self::read(&bytes))
            .unwrap_or_default()
    }

    pub fn layer(&self, file: &Path) -> Option<&Layer> {
        self.0.get(&name_of(file).to_lowercase())
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let text = decode_any_text(bytes).ok()?;
        let document = Document::parse(&text).ok()?;
        let mut layers = HashMap::new();
        let list = child(document.root_element(), "instrumentList")?;
        for (place, instrument) in list.children().filter(Node::is_element).enumerate() {
            let name = text_of(instrument, "name").unwrap_or_default();
            let name = String::from_iter(name.chars().take(LONGEST_NAME));
            // A file stands in a layer, in a component's layer, or in old kits in the instrument.
            for holder in instrument.descendants() {
                let Some(file) = text_of(holder, "filename") else {
                    continue;
                };
                let top_velocity = text_of(holder, "max").and_then(|max| max.parse().ok());
                layers.entry(file.to_lowercase()).or_insert_with(|| Layer {
                    instrument: name.clone(),
                    place,
                    top_velocity: top_velocity.unwrap_or(1.0),
                });
            }
        }
        Some(Self(layers))
    }
}

fn child<'a, 'text>(node: Node<'a, 'text>, tag: &str) -> Option<Node<'a, 'text>> {
    node.children().find(|child| child.tag_name().name() == tag)
}

fn text_of<'a>(node: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    Some(child(node, tag)?.text()?.trim())
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::hooks::fuzz;

    pub const KIT: &str = r#"<drumkit_info xmlns="http://www.hydrogen-music.org/drumkit">
        <name>Mine</name><instrumentList>
        <instrument><name>Open HH</name><filename>a.wav</filename></instrument>
        <instrument><name>Bass Drum</name><instrumentComponent>
            <layer><filename>b.wav</filename><max>0.3</max></layer>
            <layer><filename>C.wav</filename><max>1</max></layer>
            <layer><filename>d.wav</filename><max>0.6</max></layer>
        </instrumentComponent></instrument>
        </instrumentList></drumkit_info>"#;

    #[test]
    fn fuzz_drumkits() {
        fuzz::run("drumkit.xml", &[KIT.into()], |bytes| {
            Drumkit::read(bytes).is_some_and(|kit| kit.layer(Path::new("c.wav")).is_some())
        });
    }
}
