use super::*;

#[test]
fn every_example_loads_and_prints_to_the_same_outline() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    for folder in ["examples", "tests/outlines"] {
        for entry in walkdir::WalkDir::new(root.join(folder)) {
            let path = entry.unwrap().into_path();
            if path.extension().is_some_and(|extension| extension == "og") {
                let text = std::fs::read_to_string(&path).unwrap();
                let outline = load(&text, "a").unwrap_or_else(|e| panic!("{path:?}: {e:?}"));
                let again = load(&outline.print(), "a").unwrap();
                assert_eq!(outline.print(), again.print());
                assert_eq!(outline.obligations().len(), again.obligations().len());
            }
        }
    }
}
