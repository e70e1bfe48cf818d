//! Names every public item and method of release 0.1.0 by the path that it had then. If one goes, this does not
//! compile. Methods with type parameters cannot be named without calling them, so they are not listed.

#![allow(deprecated, unused_imports)]

use rolewright_domain::{
    Actor, Authority, Catalog, Command, Evaluator, Organization, OrganizationId, Reach, Refusal, RefusalKind,
    Timestamp,
};

macro_rules! methods {
    ($owner:ident: $($method:ident)+) => {
        const _: () = { $(let _ = $owner::$method;)+ };
    };
}

mod access {
    use rolewright_domain::access::{Allowance, Entitlement, Ground};

    methods! { Entitlement: is_held }
}

mod audit {
    use rolewright_domain::audit::{
        Annex, Described, Difference, Verb, Wanted, attempted, catalog_change, describe, key, name_in, net,
        proposed_name, role_differences, role_states, target,
    };

    methods! { Difference: is_list in_brief }
    methods! { Verb: name }
    methods! { Described: new concerns matches }
    methods! { Annex: of of_defaults objects }
    methods! { Wanted: parse }
}

mod authority {
    use rolewright_domain::authority::{Actor, Authority};

    methods! { Authority:
        may_inspect require_inspect inspect permission target target_at describe_ground entitlements
        explain_everywhere holders_of_permission entitlement roles_giving users_with_access allowance new
        user is_vendor is may may_on may_somewhere may_on_user may_on_group require require_on
        require_somewhere require_vendor sees_user sees_key_of sees_group sees_resource reads_elsewhere
        may_on_resource may_on_some_resource lists require_on_some_resource require_on_resource
        require_field may_edit_field may_edit_field_somewhere may_give_base_role may_give may_give_patterns
        widest_to_give require_transfer require_switch explain describe_source require_import roles role
        holders_of users users_among user_named groups groups_as_tree group resources resources_in
        resources_by_id resource resource_type columns column check_not_outranked name_of hints
    }
}

mod catalog {
    use rolewright_domain::catalog::{
        BaseRole, Catalog, LegacyMapping, Operation, Permission, PermissionId, ResourceOperation,
        ResourceType, ResourceTypeId, Section, Subsection,
    };

    methods! { Catalog:
        compile permission permission_named permission_once_named permissions permissions_on
        dependency_chain replacements outline is_shareable resource_type resource_type_named declared_types
        declared_type offers statable_reaches base_role narrowest_base_role builtin_role builtin_roles
        roles_assigned guard guards field_permission type_with_fields unstated_reach validity
    }
    methods! { Permission: action mention }
    methods! { ResourceTypeId: is_intrinsic }
    methods! { ResourceType: noun }
    methods! { BaseRole: is_customizable }
    methods! { Operation: phrase }
    methods! { ResourceOperation: phrase }
}

mod catalog_file {
    use rolewright_domain::catalog::file::{
        BaseRoleFile, BuiltinRoleFile, CatalogFile, Labels, LegacyMappingFile, Names, PermissionFile,
        ResourceTypeFile, SectionFile, SubsectionFile,
    };

    methods! { Names: as_slice }
    methods! { Labels:
        reach no_reach role_kind group_noun group_plural feature field field_category page tag
    }
}

mod change {
    use rolewright_domain::change::{Change, Transition};
}

mod command {
    use rolewright_domain::command::{
        Command, GroupEdit, ResourceEdit, RoleEdit, RoleOffer, Seen, SetEdit, SettingsEdit, ShareEdit,
        Successor, UserEdit,
    };

    methods! { Command: action may_create_groups }
}

mod decision {
    use rolewright_domain::decision::{Denial, Evaluator, Grant, Lens, Source, Target};

    methods! { Target: bare organization user group resource stored homes find }
    methods! { Source: only_tagged label }
    methods! { Evaluator:
        new through allows decide is_open is holders is_void reach reach_with_tags holds_somewhere
        groups_in_reach expiries explain filter patterns holds_pattern holding grants shares_giving
        grants_on end_of resources_allowed actions_allowed
    }
}

mod explanation {
    use rolewright_domain::explanation::{Explanation, Reason};

    methods! { Reason: allows name }
}

mod filter {
    use rolewright_domain::filter::{Criteria, Filter};

    methods! { Criteria: matches }
}

mod grants {
    use rolewright_domain::grants::{Author, Entries, Grants, Pattern, Validity};

    methods! { Pattern: parse narrowest_covering covers }
    methods! { Grants: expand reach stated contains permissions iter }
    methods! { Validity: check_entry }
}

mod group {
    use rolewright_domain::group::{Group, GroupId};
}

mod history {
    use rolewright_domain::history::{Extent, Made, Version};

    methods! { Version: differences }
    methods! { Extent: permissions_if }
}

mod holding {
    use rolewright_domain::holding::Holding;
}

mod impact {
    use rolewright_domain::impact::{Cohort, Effect, Finding, Impact, Keepers, Kept, Period, Shift};

    methods! { Impact: findings headline of is_empty people fingerprint }
    methods! { Finding: sentence }
    methods! { Period: includes }
}

mod import {
    use rolewright_domain::import::{
        Column, Import, ImportPreview, Position, RowChange, Table, Totals, export,
    };

    methods! { Column: name }
    methods! { Import: new }
    methods! { Totals: of changes_nothing done to_do }
    methods! { RowChange: differences }
    methods! { ImportPreview: of }
    methods! { Position: of }
    methods! { Table: parse row_count omission }
}

mod legacy {
    use rolewright_domain::legacy::{DisabledFields, Legacy, MigrationStatus, Rewrite, RoleNames, Withheld};

    methods! { Legacy: starting disables withholds due days_left }
    methods! { MigrationStatus: of name named }
}

mod limits {
    use rolewright_domain::limits::{
        DESCRIPTION_LENGTH, EMAIL_LENGTH, FIELD_LENGTH, FOREIGN_ID_LENGTH, GROUP_DEPTH, IDENTIFIER_LENGTH,
        IMPORT_BYTES, IMPORT_COLUMNS, IMPORT_ROWS, NAME_LENGTH, PASSWORD_MAX_LENGTH, PASSWORD_MIN_LENGTH,
    };
}

mod listing {
    use rolewright_domain::listing::{Paged, Search};

    methods! { Search: new words matches }
}

mod matrix {
    use rolewright_domain::matrix::{Cell, Column, Matrix, MatrixFilter, MatrixRow};

    methods! { Cell: is_given name text }
    methods! { Column: key label resource cell }
    methods! { Matrix: new cells differs csv }
}

mod migration {
    use rolewright_domain::migration::{Action, BuiltinChange, Due, HeldRole, Preparations, Report, Step};

    methods! { Action: parse name ends_at command }
    methods! { Due: name named seconds is_near }
    methods! { Step: next name command }
    methods! { Preparations: of concern roles_of has_shares }
    methods! { Report: of cohorts people_affected people_changed people_prepared }
}

mod moment {
    use rolewright_domain::moment::{day, day_or_minute, iso_day, minute, parse, second};
}

mod organization {
    use rolewright_domain::organization::{Organization, OrganizationId, Settings};

    methods! { Organization:
        managers_may_edit export export_assignments export_share new id settings catalog has_feature
        features plan_includes legacy in_legacy_mode is_open migration_status is_past_deadline role
        role_by_api_id role_by_name roles user user_named user_by_email users user_count base_role_of
        main_role_of owner members member_ids users_naming_role groups_with_role resources_sharing_role
        user_has_role users_having holder_count group group_by_name group_named groups group_count children
        ancestors lineage is_within levels_from resource resources resource_count resources_held_by
        has_shares resources_shared_with shed_unused_profiles allows put_settings put_role remove_role
        put_user remove_user put_group remove_group put_resource remove_resource users_allowed targets
    }
    methods! { Settings: has_feature }
}

mod organization_file {
    use rolewright_domain::organization::file::{
        AssignmentFile, GroupFile, LegacyFile, OrganizationFile, ResourceFile, RoleFile, ShareFile, UserFile,
        nullable,
    };

    methods! { AssignmentFile: offer }
    methods! { ShareFile: offer }
    methods! { ResourceFile: edit }
}

mod plan {
    use rolewright_domain::plan::{Context, Outcome, Plan, Subject, plan};
}

mod reach {
    use rolewright_domain::reach::{Division, Ownership, Reach};

    methods! { Reach: name named is_relative }
    methods! { Ownership: is_by_group offers }
}

mod record {
    use rolewright_domain::record::Record;

    methods! { Record: target all }
}

mod refusal {
    use rolewright_domain::refusal::{Problem, Problems, Refusal, RefusalKind};

    methods! { RefusalKind: http_status }
    methods! { Refusal: not_found within rename }
    methods! { Problems: absorb is_empty finish }
}

mod resource {
    use rolewright_domain::resource::{Holder, NAME_FIELD, Resource, ResourceKey, Share};

    methods! { ResourceKey: new }
    methods! { Holder: includes }
    methods! { Resource: display_name field_text }
}

mod role {
    use rolewright_domain::role::{Assigned, Assignment, Origin, Role, RoleId, RoleKind, RoleRecord};

    methods! { RoleRecord: stated_reaches }
    methods! { Role:
        is_builtin kind is_locked is_given_by_hand can_succeed deprecated replacing_deprecated
    }
    methods! { Assignment: lasting holds_at }
}

mod search {
    use rolewright_domain::search::Description;

    methods! { Description: new }
}

mod selection {
    use rolewright_domain::selection::{Level, ON, Row, Selection};

    methods! { Selection: new rows cover effective set }
}

mod spreadsheet {
    use rolewright_domain::spreadsheet::{Decoded, Sheet, decode, too_large};

    methods! { Sheet: new continuation into_bytes }
}

mod text {
    use rolewright_domain::text::{
        Checked, capitalize, count, email, enumerate, enumerate_some, fold, folded, foreign_id, humanize,
        identifier, line, name, paragraph, password, quote, slug, with_article,
    };
}

mod tidying {
    use rolewright_domain::tidying::Hint;

    methods! { Hint: name roles permissions sentence }
}

mod upgrade {
    use rolewright_domain::upgrade::{CatalogChanges, Consent, Effect, Finding, OrganizationReport, Report};

    methods! { Effect: takes_away }
    methods! { Finding: sentence }
    methods! { CatalogChanges: between sentences }
    methods! { Report: add needs check check_unattended }
    methods! { OrganizationReport: of takes_away is_empty sentences }
}

mod user {
    use rolewright_domain::user::{MalformedUserId, Status, User, UserId};

    methods! { Status: name }
    methods! { User: status display_name public_id has_page named_roles }
}
